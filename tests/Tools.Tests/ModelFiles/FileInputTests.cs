using SpikeNet.Tests.Experiments;

namespace SpikeNet.Tests.ModelFiles;

public sealed class FileInputTests : ExperimentTest
{
    [Fact]
    public void TheKeysChooseUnitIdsAndPopulation()
    {
        Folder.Write("in.csv", "time,id,population\n12.5,4,e\n20,4,i\n");
        Run(Model("""time_unit = "ms", first_id = 1, population = "e" """), "out", ranks: 2);
        Assert.Equal([(125, 3)], Spikes("out/played.ras"));
    }

    [Theory]
    [InlineData("time_unit = \"msc\"", "Did you mean 'ms'?")]
    [InlineData("time_unit = 0", "'time_unit' must be greater than 0")]
    [InlineData("first_id = -1", "'first_id' must be 0 or more")]
    public void AWrongKeyIsRefusedAtItsLine(string keys, string cause)
    {
        Folder.Write("in.csv", "0.01,1\n");
        string message = Refusal(Model(keys));
        Assert.Contains("model.toml:8: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("12.5,3\n40,1\n", "no spike of .*in.csv falls inside the run.*12.5 s.*ambiguous.*'time_unit'")]
    [InlineData("time_s,id\n0.05,3\n", @"no spike of .* the first is at 0.05 s.*\d s\.$")]
    [InlineData("0.0499,3\n40,1\n", null)]
    public void AFileOutsideTheRunGetsAWarning(string spikes, string? warning)
    {
        Folder.Write("in.csv", spikes);
        Run(Model("loop = false"), "out", program: model =>
        {
            model.Run();
            model.Dispose();
            AssertWarns(warning, model.Simulation);
        });
    }

    [Theory]
    [InlineData(2, "falls inside the run")]
    [InlineData(4, null)]
    public void AProgramIsWarnedOnlyOnceItHasEnded(int runs, string? warning)
    {
        using var simulation = new Simulation();
        simulation.AddFileInput("in", 4, Folder.Write("in.ras", "3 1\n"), new SpikeFileOptions { TimeUnit = 1e-3 });
        for (int run = 0; run < runs; run++)
        {
            simulation.Run(1e-3);
        }

        AssertWarns(null, simulation);
        simulation.Dispose();
        AssertWarns(warning, simulation);
    }

    private static void AssertWarns(string? pattern, Simulation simulation)
    {
        if (pattern is null)
        {
            Assert.Empty(simulation.Network.Warnings.All);
        }
        else
        {
            Assert.Matches(pattern, Assert.Single(simulation.Network.Warnings.All).Message);
        }
    }

    private static string Model(string keys) =>
        $$"""
            [simulation]
            duration = 0.05

            [[group]]
            name = "in"
            model = "FileInput"
            size = 4
            params = { file = "in.csv", {{keys}} }

            [[monitor]]
            type = "Spike"
            source = "in"
            file = "played.ras"
            """;
}

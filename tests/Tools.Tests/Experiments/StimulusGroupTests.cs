namespace SpikeNet.Tests.Experiments;

public sealed class StimulusGroupTests : ExperimentTest
{
    private const string Drawn = """
        start = 0.01
        order = "random"
        on = { init = "Normal", mean = 5e-4, sd = 5e-4 }
        off = { init = "Exponential", lambda = 1000 }
        """;

    private static readonly int[][] Shapes =
    [
        [0, 1, 2],
        [3, 4, 5],
        [6, 7, 8, 9],
    ];

    [Fact]
    public void MembersFireExactlyWhileTheLogShowsThem()
    {
        Run(Model(Drawn, 0.5), "out", ranks: 3);

        List<(long Step, float[] Values)> log = Rows("out/shown.txt");
        int ShownAt(long step) => (int)(log.LastOrDefault(row => row.Step <= step).Values?[0] ?? -1);
        IEnumerable<int> shownSteps = Enumerable.Range(0, 5000).Where(step => ShownAt(step) >= 0);
        Assert.InRange(log[0].Step, 100, 150);
        Assert.Equal(
            shownSteps.SelectMany(step => Shapes[ShownAt(step)].Select(id => ((long)step, id))),
            Spikes("out/input.ras")
        );
        Assert.All(log.Zip(log.Skip(1)), pair => Assert.True(pair.First.Step < pair.Second.Step));
    }

    [Fact]
    public void DurationsFollowTheirDistributionsWithNegativeDrawsAsZero()
    {
        Run(Model(Drawn, 10), "out");

        // The mean of max(0, x) for a normal x with mean = sd = 5 is 5 * (Phi(1) + phi(1)) steps.
        const double MeanOn = 5 * (0.841345 + 0.241971);
        int shownSteps = Spikes("out/input.ras").DistinctBy(spike => spike.Step).Count();
        Assert.Equal(MeanOn / (MeanOn + 10), shownSteps / 1e5, 0.015);
    }

    [Fact]
    public void ALogReplaysAsASchedule()
    {
        Run(Model(Drawn, 0.2), "first");
        Run(Model("schedule = \"first/shown.txt\"", 0.2), "again", ranks: 2);
        RunFolder.AssertSame(Folder["first"], Folder["again"]);
    }

    [Fact]
    public void DrawnDurationsGoOnAcrossACheckpoint()
    {
        Run(Model(Drawn, 0.2), "whole");
        Run(Model(Drawn, 0.2), "parts", ranks: 2, model =>
        {
            model.Simulation.Run(0.0777);
            model.Simulation.SaveCheckpoint(Folder["checkpoint"]);
        });
        Run(Model(Drawn, 0.2), "parts", ranks: 3, model =>
        {
            model.Simulation.Resume(Folder["checkpoint"]);
            model.Run();
        });
        RunFolder.AssertSame(Folder["whole"], Folder["parts"]);
    }

    [Theory]
    [InlineData("0 0\n0.1 3\n", "plan.txt:2: found 3, but expected a pattern from 0 to 2")]
    [InlineData("0.2 0\n0.1 1\n", "plan.txt:2: found the time 0.1")]
    [InlineData("0 0.5\n", "plan.txt:1: found 0.5")]
    public void AWrongScheduleNamesItsLine(string schedule, string message)
    {
        Folder.Write("plan.txt", schedule);
        Assert.Contains(message, Refusal(Model("schedule = \"plan.txt\"", 1)), StringComparison.Ordinal);
    }

    [Fact]
    public void ADistributionThatShowsNothingIsRefused()
    {
        string message = Refusal(Model("on = { init = \"Normal\", mean = -1, sd = 0.01 }", 1));
        Assert.Contains("'on' hardly ever", message, StringComparison.Ordinal);
    }

    /// <summary>A member fires in every step, and nothing else does.</summary>
    private static string Model(string keys, double duration) =>
        FormattableString.Invariant(
            $$"""
            simulation = { duration = {{duration}} }
            monitor = [{ type = "Spike", source = "input", file = "input.ras" }]

            [[group]]
            name = "input"
            model = "Stimulus"
            size = 10

            [group.params]
            file = "shapes.pat"
            rate = 1e4
            ignore_gamma = true
            log = "shown.txt"
            {{keys}}
            """
        );
}

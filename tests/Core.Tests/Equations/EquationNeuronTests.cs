using SpikeNet.Tests.Models;

namespace SpikeNet.Tests.Equations;

public sealed class EquationNeuronTests : ModelTest
{
    private const string Membrane = """
        dmem/dt = (drive + wave(t) + sin(2*pi*(f*t + i/N)) - mem - brake)/tau + 3*xi  (unless refractory)
        dbrake/dt = -brake/(5*second)
        """;

    [Theory]
    [InlineData(3, 256, false)]
    [InlineData(1, 32, false)]
    [InlineData(2, 512, false)]
    [InlineData(3, 128, true)]
    public void ANoisyNetworkGivesTheSameBitsOnAnyRanksAndWidthAndAcrossACheckpoint(int ranks, int bits, bool resumes)
    {
        float[] expected = Jobs.Run(1, simulation => Finish(simulation, Start(simulation, save: true)));
        float[] actual = Jobs.Run(
            ranks,
            simulation =>
                Finish(simulation, resumes ? Resumed(simulation, Noisy(Membrane)) : Start(simulation, save: false)),
            new() { Device = new CpuDevice(bits) }
        );

        Assert.InRange(expected.Count(value => value > 0.02), 50, int.MaxValue);
        Assert.Equal(expected, actual);
    }

    [Fact]
    public void ACheckpointRefusesChangedEquationsByNameButNotNewComments()
    {
        Jobs.Run(1, simulation => Start(simulation, save: true));
        string changed = Membrane.Replace("(5*second)", "(6*second)");

        Jobs.Run(1, simulation => Resumed(simulation, Noisy($"# a note\n{Membrane.Replace(" = ", "=")} : 1")));
        var error = Assert.Throws<InputException>(() => Jobs.Run(1, simulation => Resumed(simulation, Noisy(changed))));
        Assert.Contains("the equation for brake of Noisy in group 'cells'", error.Message);
    }

    [Fact]
    public void ACheckpointTellsTermsApartByCaseAndFollowsAParameterThatNoLongerReadsItsSeries()
    {
        static NeuronGroup Add(Simulation simulation, string rate) =>
            simulation.AddNeurons(
                "cells",
                1,
                new EquationNeuron("Cell")
                {
                    Parameters = { ["drive"] = "wave(t)" },
                    Series = { ["wave"] = new([0], [1]) },
                    Equations = $"x = drive; X = 2*drive; dmem/dt = {rate}",
                }
            );
        using var first = new Simulation();
        Add(first, "x").SetParameter("drive", 3);
        first.SaveCheckpoint(Folder["checkpoint"]);

        using var same = new Simulation();
        NeuronGroup cells = Add(same, "x");
        same.Resume(Folder["checkpoint"]);
        same.Run(0.01);
        using var other = new Simulation();
        Add(other, "X");

        Assert.Equal(0.03, cells.State["mem", 0], 1e-6);
        Assert.Contains(
            "the equation for mem",
            Assert.Throws<InputException>(() => other.Resume(Folder["checkpoint"])).Message
        );
    }

    [Theory]
    [InlineData("2*ms", 21)]
    [InlineData("0.26*ms", 4)]
    [InlineData("0", 1)]
    [InlineData("(1 + i)*ms", 11)]
    public void ANeuronCannotFireForTheRoundedRefractoryTime(string refractory, int period)
    {
        using var simulation = new Simulation();
        var model = new EquationNeuron("Eager") { Threshold = "True", Refractory = refractory };
        SpikeList list = simulation.Add(new SpikeList(simulation.AddNeurons("cells", 1, model)));
        simulation.Run(0.01);

        Assert.Equal([0, period, 2 * period], list.Spikes.Take(3).Select(spike => spike.Step));
    }

    [Theory]
    [InlineData("sin(2*pi*8.1*t)", 0, 0)]
    [InlineData("sin(2*pi*(8.1*t + i/4))", 0, 0.25)]
    [InlineData("cos(2*pi*(8.1 + i/3)*t - pi/2 + zero)", 1.0 / 3, 0)]
    public void ASineIsCleanAfterADay(string wave, double frequencyPerId, double phasePerId)
    {
        const double Step = 43200.0137;
        using var simulation = new Simulation(new() { Dt = Step });
        var model = new EquationNeuron("Wave")
        {
            Equations = "x : 1; zero : 1",
            Threshold = "True",
            Reset = $"x = {wave}",
        };
        NeuronGroup group = simulation.AddNeurons("cells", 4, model);
        simulation.Run(3 * Step);

        foreach ((int id, float x) in group.State.Gather("x").Index())
        {
            double turns = ((8.1 + (id * frequencyPerId)) * 2 * Step) + (id * phasePerId);
            Assert.Equal(Math.Sin(2 * Math.PI * turns), x, 5e-6);
        }
    }

    [Fact]
    public void TimesThatDifferPerNeuronStayApartAfterADay()
    {
        using var simulation = new Simulation(new() { Dt = 86400 });
        var model = new EquationNeuron("Late") { Threshold = "t > 86400 + (i - 1.5)*0.1*ms" };
        SpikeList list = simulation.Add(new SpikeList(simulation.AddNeurons("cells", 4, model)));
        simulation.Run(2 * 86400);

        Assert.Equal([0, 1], list.Spikes.Select(spike => spike.Id));
    }

    [Fact]
    public void ParametersChangeBetweenRunsForAllNeuronsOrForOne()
    {
        using var simulation = new Simulation();
        var model = new EquationNeuron("Decay")
        {
            Parameters =
            {
                ["rate"] = "gain / tau",
                ["gain"] = 1,
                ["tau"] = Initializer.List([0.01, 0.02]),
            },
            Equations = "dx/dt = -rate*x",
            State = { ["x"] = "y", ["y"] = "100*tau" },
            Threshold = "y < 0",
        };
        NeuronGroup group = simulation.AddNeurons("cells", 2, model);
        simulation.Run(0.01);
        group.State["tau", 0] = 0.04f;
        simulation.Run(0.01);
        group.SetParameter("gain", 2);
        group.SetParameter("tau", 0.1);
        simulation.Run(0.01);

        AssertNear(Math.Exp(-1 - 0.25 - 0.2), group.State["x", 0], 1e-5);
        AssertNear(2 * Math.Exp(-0.5 - 0.5 - 0.2), group.State["x", 1], 1e-5);
    }

    [Fact]
    public void NaNIsNotHiddenByAResetAndItsErrorSaysWhatToTry()
    {
        using var simulation = new Simulation();
        var model = new EquationNeuron("Root")
        {
            Equations = "dx/dt = sqrt(0.02 - t - x)",
            Threshold = "x >= 1",
            Reset = "x = 0",
        };
        simulation.AddNeurons("cells", 3, model);

        string message = Assert.Throws<SpikeNetException>(() => simulation.Run(0.1)).Message;
        Assert.Contains("x of group 'cells' has become NaN or infinite by 0.0256 s", message);
        Assert.Contains("make dt smaller, or try another method", message);
    }

    private static EquationNeuron Noisy(string equations) =>
        new("Noisy")
        {
            Parameters =
            {
                ["tau"] = "10*ms + 5*ms*rand()",
                ["drive"] = 0.8,
                ["f"] = 31.7,
            },
            Series = { ["wave"] = new([0, 0.05, 0.1], [0, 0.5, 0], interpolate: true) },
            State = { ["mem"] = "rand()" },
            Equations = equations,
            Threshold = "mem > 1 + 0.1*randn()",
            Reset = "mem -= 0.9; brake += 0.05*rand()",
            Refractory = "(1 + rand())*ms",
        };

    private static NeuronGroup Declare(Simulation simulation, EquationNeuron model)
    {
        NeuronGroup cells = simulation.AddNeurons("cells", 101, model);
        ConnectionOptions options = new()
        {
            Connectivity = Connectivity.Expression("exp(-abs(i - j)/10) * rand()"),
            Weight = "0.02*randn() + 1e-4*(j - i)",
            TargetVariable = "mem",
        };
        simulation.Connect("loop", cells, cells, options);
        simulation.Stimulate(cells, EquationInput.Poisson("10*i*(1 + sin(100*t))", 0.01));
        return cells;
    }

    private static float[] Finish(Simulation simulation, NeuronGroup cells)
    {
        simulation.RunUntil(0.12);
        return [.. cells.State.Names.SelectMany(cells.State.Gather)];
    }

    private NeuronGroup Start(Simulation simulation, bool save)
    {
        NeuronGroup cells = Declare(simulation, Noisy(Membrane));
        simulation.Run(0.02);

        // No float holds this number, so a checkpoint must keep more.
        cells.SetParameter("f", 1e3 / 3);
        simulation.Run(0.0333);
        if (save)
        {
            simulation.SaveCheckpoint(Folder["checkpoint"]);
        }

        return cells;
    }

    private NeuronGroup Resumed(Simulation simulation, EquationNeuron model)
    {
        NeuronGroup cells = Declare(simulation, model);
        simulation.Resume(Folder["checkpoint"]);
        return cells;
    }
}

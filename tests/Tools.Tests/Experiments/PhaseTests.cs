using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests.Experiments;

public sealed class PhaseTests : ExperimentTest
{
    private const string Network = """
        simulation = { duration = 0.15 }
        monitor = [
            { type = "Spike", source = "e", file = "e.ras" },
            { type = "Spike", source = "tape", file = "tape.ras" },
            { type = "WeightStatistics", source = "xe", file = "xe.stats", interval = 0.01 },
        ]

        [[group]]
        name = "input"
        model = "Stimulus"
        size = 10
        params = { file = "shapes.pat", rate = 900, on = 0.007, off = 0.003, log = "shown.txt" }

        [[group]]
        name = "tape"
        model = "FileInput"
        size = 2
        params = { file = "first.ras", period = 0.01 }

        [[group]]
        name = "e"
        model = "TIF"
        size = 12

        [[connection]]
        name = "xe"
        from = "input"
        to = "e"
        weight = 0.4
        sparseness = 0.6
        rule = "STDP"
        params = { eta = 0.001, w_max = 1 }
        save = "xe.wmat"

        [[stimulus]]
        name = "bias"
        type = "Current"
        target = "e"
        params = { amplitude = 2e-3 }

        """;

    private const string Probe = """
        [[phase]]
        name = "probe"
        start = 0.05

        [phase.set]
        "xe.learning" = false
        "xe.clip" = [0, 0.35]
        "xe.scale" = 0.9
        "input.file" = "cues.pat"
        "input.rate" = 2000
        "tape.file" = "second.ras"
        e.tau_mem = 0.015
        e.mem = { init = "Uniform", min = -0.07, max = -0.05 }

        """;

    private const string Relearn = """
        [[phase]]
        name = "relearn"
        start = 0.1003
        set = { "xe.learning" = true, "xe.tau_pre" = 0.01, "bias.amplitude" = 5e-3, "input.order" = "random" }

        """;

    private const string Whole = Network + Probe + Relearn;

    private const string Readout = """
        [[group]]
        name = "readout"
        model = "TIF"
        size = 5

        [[connection]]
        name = "er"
        from = "e"
        to = "readout"
        weight = 1.0
        sparseness = 0.8
        scale = 0.5
        rule = "STDP"
        params = { eta = 0.001, w_max = 1 }
        save = "er.wmat"

        """;

    public PhaseTests()
    {
        Folder.Write("first.ras", "0.001 0\n");
        Folder.Write("second.ras", "0.002 1\n");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void PhasesEqualTheSameCallsBetweenRuns(int ranks)
    {
        Run(Whole, "phases", ranks);
        Run(Network, "calls", 1, model =>
        {
            Simulation simulation = model.Simulation;
            SparseConnection xe = model.Connection("xe");
            var cues = new PatternSchedule
            {
                File = Folder["cues.pat"],
                Rate = 2000,
                On = 0.007,
                Off = 0.003,
            };
            simulation.RunUntil(0.05);
            xe.Learning = false;
            xe.ScaleWeights(0.9f);
            xe.ClipWeights(0, 0.35f);
            simulation.Present(model.Neurons("input"), cues);
            simulation.Replay(model.Group("tape"), Folder["second.ras"], period: 0.01);
            model.Group("e").SetParameter("tau_mem", 0.015);
            model.Neurons("e").State.Set("mem", Initializer.Uniform(-0.07, -0.05));
            simulation.RunUntil(0.1003);
            xe.Learning = true;
            xe.SetParameter("tau_pre", 0.01);
            model.Stimulus("bias").SetParameter("amplitude", 5e-3);
            simulation.Present(model.Neurons("input"), cues with { RandomOrder = true });
            model.Run();
        });

        RunFolder.AssertSame(Folder["calls"], Folder["phases"]);
        Assert.Equal(
            Enumerable.Range(0, 15).Select(turn => turn < 5 ? ((100L * turn) + 10, 0) : ((100L * turn) + 20, 1)),
            Spikes("phases/tape.ras")
        );
        Assert.Equal(0, Rows("phases/shown.txt").Last(row => row.Step == 500).Values[0]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.0499)]
    [InlineData(0.05)]
    [InlineData(0.0501)]
    [InlineData(0.1003)]
    [InlineData(0.12)]
    public void EachPhaseIsAppliedOnceAcrossACheckpoint(double time)
    {
        const string FromTheStart = "[[phase]]\nname = 'learn'\nstart = 0\nset = { 'xe.scale' = 1.1 }\n";
        IReadOnlyList<PhaseSummary> unbroken = [];
        IReadOnlyList<PhaseSummary> resumed = [];
        Run(Whole + FromTheStart, "whole", 1, model => unbroken = Finish(model));
        Run(Whole + FromTheStart, "parts", 2, model => SaveAt(model, time));
        Run(Whole + FromTheStart, "parts", 3, model => resumed = Resume(model));

        RunFolder.AssertSame(Folder["whole"], Folder["parts"]);
        Assert.Equivalent(unbroken, resumed, strict: true);
        Assert.Equal(
            [("learn", 0, 0.05), ("probe", 0.05, 0.1003), ("relearn", 0.1003, 0.15)],
            resumed.Select(phase => (phase.Name, phase.Start, phase.Stop))
        );
        int spikes = Spikes("whole/e.ras").Count(spike => spike.Step is >= 500 and < 1003);
        Assert.Equal(new("e", spikes, spikes / (12 * 0.0503)), resumed[1].Groups[2]);
    }

    [Fact]
    public void ACheckpointTakesNewPhasesAndStaysAsItWas()
    {
        Run(Whole, "whole");
        Run(Network, "parts", 2, model => SaveAt(model, 0.05));
        byte[] Stored() =>
            [
                .. Directory
                    .GetFiles(Folder["checkpoint"], "*", SearchOption.AllDirectories)
                    .Order()
                    .SelectMany(File.ReadAllBytes),
            ];
        byte[] before = Stored();
        Run(Whole, "parts", 1, model => Resume(model));

        RunFolder.AssertSame(Folder["whole"], Folder["parts"]);
        Assert.Equal(before, Stored());
    }

    [Fact]
    public void NewPartsStartAsIfAddedBetweenRunsWhereverTheyAreDeclared()
    {
        Run(Network, "calls", 1, model =>
        {
            model.Simulation.RunUntil(0.0533);
            NeuronGroup readout = model.Simulation.AddNeurons("readout", 5, new Tif());
            var options = new ConnectionOptions
            {
                Weight = 0.5,
                Connectivity = Connectivity.Random(0.8),
                Rule = new Stdp { Eta = 0.001f, WMax = 1 },
            };
            SparseConnection er = model.Simulation.Connect("er", model.Group("e"), readout, options);
            model.Run();
            er.Save("er.wmat");
            Assert.True(readout.SpikeCount > 0);
        });
        Run(Network, "parts", 2, model => SaveAt(model, 0.0533));
        string gained = Network.Insert(Network.IndexOf("[[group]]", StringComparison.Ordinal), Readout);
        var file = new ModelFile(Folder.Write("gained.toml", gained));
        ThreadJob.Run(3, ranks =>
        {
            using var model = new DeclaredModel(
                file,
                new() { Communicator = ranks, OutputFolder = Folder["parts"] },
                resumes: true
            );
            Resume(model);
        });

        RunFolder.AssertSame(Folder["calls"], Folder["parts"]);
    }

    [Theory]
    [InlineData("\"xe.scale\" = 0.9", "\"xe.scale\" = 0.8", "the declaration of phase 'probe'")]
    [InlineData("name = \"probe\"", "name = \"test\"", "the changes of phase 'probe'")]
    [InlineData("start = 0.1003", "start = 0.06", "must start at the checkpoint's time or later")]
    [InlineData("size = 12", "size = 13", "group 'e'")]
    public void AChangeToWhatTheCheckpointHoldsIsRefusedByName(string before, string after, string message)
    {
        Run(Whole, "out", 1, model => SaveAt(model, 0.07));
        string changed = Whole.Replace(before, after, StringComparison.Ordinal);
        if (after.Contains("0.06", StringComparison.Ordinal))
        {
            changed = changed.Replace(", \"input.order\" = \"random\"", "", StringComparison.Ordinal);
        }

        var error = Assert.ThrowsAny<SpikeNetException>(() => Run(changed, "out", 1, model => Resume(model)));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void NewParametersLeaveWhatAPastPhaseHasSet()
    {
        Run(Whole, "out", 1, model => SaveAt(model, 0.07));
        Run(
            Whole.Replace("size = 12", "size = 12\nparams = { tau_ampa = 0.004 }", StringComparison.Ordinal),
            "out",
            1,
            model =>
            {
                model.Resume(Folder["checkpoint"], newParameters: true);
                Assert.Equal(0.004f, model.Group("e").GetParameter("tau_ampa"));
                Assert.Equal(0.015f, model.Group("e").GetParameter("tau_mem"));
                Assert.False(model.Connection("xe").Learning);
            }
        );
    }

    [Theory]
    [InlineData("'xe.lerning' = false", "Did you mean 'learning'?")]
    [InlineData("'ex.scale' = 2", "Unknown name 'ex'")]
    [InlineData("scale = 2", "expected NAME.KEY")]
    [InlineData("'e.size' = 20", "'e.size' cannot change")]
    [InlineData("'xe.sparseness' = 0.1", "'xe.sparseness' cannot change")]
    [InlineData("'simulation.dt' = 1e-3", "'simulation.dt' cannot change")]
    [InlineData("'e.tau_mem' = -1", "'tau_mem' must be greater than 0")]
    [InlineData("'e.state.volts' = 1", "Unknown variable 'volts'")]
    [InlineData("'e.mem' = [1, 2]", "lists 2 values")]
    [InlineData("'xe.learning' = 0", "true or false")]
    [InlineData("'xe.clip' = [1, 0]", "lower bound")]
    [InlineData("'xe.blocks' = [{ pre = [0, 11], scale = 2 }]", "do not lie within")]
    [InlineData("'xe.patterns' = [{ file = 'none.pat', strength = 1 }]", "none.pat")]
    [InlineData(
        "'xe.synapses' = [[0, 0, 1], [0, 1, 1], [0, 2, 1], [0, 3, 1], [0, 4, 1], [0, 5, 1]]",
        "no synapse from 0"
    )]
    [InlineData("'input.file' = 'none.pat'", "none.pat")]
    [InlineData("'input.rate' = 1e6", "cannot exceed")]
    [InlineData("'input.fille' = 'cues.pat'", "Did you mean 'file'?")]
    [InlineData("'tape.period' = 1e-4", "not before the end of the period")]
    public void AWrongPhaseIsRefusedAtItsLineBeforeTheFirstStep(string setting, string cause)
    {
        string message = Refusal($"{Network}[[phase]]\nname = 'late'\nstart = 1e5\nset = {{ {setting} }}");
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(
            $"model.toml:{Network.Count(letter => letter == '\n') + 4}:",
            message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AConnectionWithoutANameIsSetByItsDefaultName()
    {
        const string Model = """
            simulation = { duration = 0.002 }
            group = [{ name = "e", model = "TIF", size = 5 }]
            connection = [{ from = "e", to = "e", weight = 0.5, sparseness = 1 }]
            monitor = [{ type = "WeightStatistics", source = "e_e", file = "stats", interval = 0.002 }]
            phase = [{ name = "half", start = 0.001, set = { "e_e.scale" = 0.5 } }]
            """;
        Run(Model, "out");

        Assert.Equal([0.5f, 0.25f], Rows("out/stats").Select(row => row.Values[0]));
    }

    [Fact]
    public void AProgramsPhaseMayAddParts()
    {
        using var simulation = new Simulation();
        simulation.AddNeurons("early", 10, new Poisson { Rate = 1e4f });
        simulation.AddPhase("second", 0.01, () => simulation.AddNeurons("late", 3, new Poisson { Rate = 1e4f }));
        simulation.Run(0.03);

        Assert.Equal([new("early", 2000, 1e4), new("late", 600, 1e4)], Assert.Single(simulation.Phases).Groups);
    }

    private static IReadOnlyList<PhaseSummary> Finish(DeclaredModel model)
    {
        model.Run();
        return model.Simulation.Phases;
    }

    private void SaveAt(DeclaredModel model, double time)
    {
        model.Simulation.Runner.Start();
        if (time > 0)
        {
            model.Simulation.RunUntil(time);
        }

        model.Simulation.SaveCheckpoint(Folder["checkpoint"]);
    }

    private IReadOnlyList<PhaseSummary> Resume(DeclaredModel model)
    {
        model.Resume(Folder["checkpoint"]);
        return Finish(model);
    }
}

namespace SpikeNet.Tests;

/// <summary>Rules in text: their results, and what they cost.</summary>
public sealed class EquationRuleTests
{
    private static EquationRule PairRule =>
        new("Pair")
        {
            Parameters = { ["eta"] = 1e-3, ["tau"] = "20*ms" },
            Equations = "da_pre/dt = -a_pre / tau \n db_post/dt = -b_post / tau",
            OnPre = "w = clip(w - eta*b_post, 0, 1)",
            OnPost = "w = clip(w + eta*a_pre, 0, 1)",
            AfterPre = "a_pre += 1",
            AfterPost = "b_post += 1",
        };

    [Fact]
    public void PairRuleHasTheBitsOfTheBuiltInOneAndNoFurtherEvents()
    {
        var builtIn = new Stdp { Eta = 1e-3f, WMax = 1 };
        (RuleEvent[] Events, (int, int, float)[] Weights) Learn(ILearningRule rule)
        {
            using var simulation = new Simulation();
            SparseConnection plastic = Connect(simulation, rule, MatrixType.Auto);
            simulation.Run(0.3);
            return ([.. plastic.Plasticity!.Uses.Keys], plastic.AllSynapses());
        }

        var expected = Learn(builtIn);
        var actual = Learn(PairRule);

        Assert.True(expected.Weights.Distinct().Count() > 100);
        Assert.Equal(expected.Events, actual.Events);
        Assert.Equal(expected.Weights, actual.Weights);
    }

    [Theory]
    [InlineData(MatrixType.BitmaskGlobalG)]
    [InlineData(MatrixType.SparseGlobalG)]
    [InlineData(MatrixType.DenseIndividualG)]
    public void ShortTermPlasticityAloneRunsOnAnyStorage(MatrixType storage)
    {
        float[] Conductances(ILearningRule rule, MatrixType type)
        {
            using var simulation = new Simulation();
            SparseConnection connection = Connect(simulation, rule, type);
            simulation.Run(0.2);
            return connection.Target.State.Gather("g_ampa");
        }

        var text = new EquationRule("Depressing")
        {
            State = { ["x_pre"] = 1, ["u_pre"] = 0.2 },
            Equations = "dx_pre/dt = (1 - x_pre) / 0.2 \n du_pre/dt = (0.2 - u_pre) / 1",
            Transmit = "w * x_pre * u_pre",
            AfterPre = "x_pre -= u_pre*x_pre; u_pre += 0.2*(1 - u_pre)",
        };
        float[] actual = Conductances(text, storage);

        // The built-in rule takes Euler steps, which differ by dt/tau.
        Assert.Equal(Conductances(text, MatrixType.Auto), actual);
        Assert.All(Conductances(new Stp { UJump = 0.2f }, storage).Zip(actual), both =>
            Assert.InRange(both.Second / both.First, 0.999, 1.001)
        );
    }

    [Theory]
    [InlineData("Restless", MatrixType.SparseIndividualG, 32, 30)]
    [InlineData("Restless", MatrixType.DenseIndividualG, 256, 30)]
    [InlineData("Restless", MatrixType.Dynamic, 128, 30)]
    [InlineData("Tagging", MatrixType.ComplexMatrix, 512, 540)]
    public void TheBitsAreTheSameOnAnyRanksAndStorageAndAcrossACheckpoint(
        string name,
        MatrixType storage,
        int vectorBits,
        int size
    )
    {
        using var checkpoint = new TempFolder();
        EquationRule rule = name == "Restless" ? TextRules.Restless : TextRules.Tagging;
        var expected = Jobs.Run(1, simulation =>
        {
            SparseConnection plastic = TextRules.Declare(simulation, rule, MatrixType.Auto, size);
            simulation.Run(0.12);
            Assert.Equal(name == "Tagging", plastic.Store.Matrix.States[0].Values.Deferred is not null);
            return plastic.AllSynapses();
        });
        Jobs.Run(2, simulation =>
        {
            TextRules.Declare(simulation, rule, storage, size);
            simulation.Run(0.0533);
            simulation.SaveCheckpoint(checkpoint.Path);
            return 0;
        });
        var actual = Jobs.Run(
            3,
            simulation =>
            {
                SparseConnection plastic = TextRules.Declare(simulation, rule, storage, size);
                simulation.Resume(checkpoint.Path);
                simulation.RunUntil(0.12);
                return plastic.AllSynapses();
            },
            new() { Device = new CpuDevice(vectorBits) }
        );

        Assert.True(expected.DistinctBy(synapse => synapse.Value).Count() > 300);
        Assert.True(expected.SequenceEqual(actual));
    }

    [Theory]
    [InlineData("dy_post/dt = (2 - y_post) / 0.05", 2 - (1 / Math.E / Math.E))]
    [InlineData("dy_post/dt = y_post / 0.1", Math.E)]
    [InlineData("dy_post/dt = -10 * y_post**2", 0.5)]
    [InlineData("dy_post/dt = 200 * t", 2)]
    public void EquationsOfTargetsFollowTheirClosedForms(string equation, double expected)
    {
        var rule = new EquationRule("Shows")
        {
            State = { ["y_post"] = 1 },
            Equations = equation,
            Interval = 0.1,
            OnInterval = "w = y_post",
        };
        using var simulation = new Simulation();
        SparseConnection connection = Connect(simulation, rule, MatrixType.Auto);
        simulation.Run(0.1);

        Assert.Equal(expected, connection.AllSynapses()[0].Value, 1.1e-3 * expected);
    }

    [Fact]
    public void AVariableKeepsItsValueWhenAParameterMovesItsRest()
    {
        var rule = new EquationRule("Shows")
        {
            Parameters = { ["rest"] = 1 },
            State = { ["y_pre"] = "rest" },
            Equations = "dy_pre/dt = (rest - y_pre) / 0.05",
            Interval = 0.05,
            OnInterval = "w = y_pre",
        };
        using var simulation = new Simulation();
        SparseConnection connection = Connect(simulation, rule, MatrixType.Auto);
        simulation.Run(0.05);
        connection.SetParameter("rest", 3);
        simulation.Run(0.05);

        Assert.Equal(3 - (2 / Math.E), connection.AllSynapses()[0].Value, 1e-4);
    }

    [Theory]
    [InlineData("ee.wmat")]
    [InlineData("ee.*.wmat")]
    public void VariablesOfSynapsesAreSavedAndLoadedByName(string load)
    {
        using var folder = new TempFolder();
        using var simulation = new Simulation(new() { OutputFolder = folder.Path });
        NeuronGroup cells = simulation.AddNeurons("cells", 10, new Tif());
        var saving = new EquationRule("Saving") { State = { ["gone"] = 2, ["z"] = 3 }, OnPre = "w = gone + z" };
        var loading = new EquationRule("Loading") { State = { ["z"] = 4, ["zz"] = 5 }, OnPre = "w = z + zz" };
        var all = new ConnectionOptions
        {
            Weight = 1,
            Connectivity = Connectivity.AllToAll,
            Rule = saving,
        };
        simulation.Connect("saved", cells, cells, all).Save("ee.wmat");
        var options = new ConnectionOptions { Connectivity = Connectivity.FromFile(folder[load]), Rule = loading };
        SparseConnection loaded = simulation.Connect("loaded", cells, cells, options);
        simulation.Run(0);
        loaded.Save("ee.wmat");

        Assert.Equal([1, 3, 5], Enumerable.Range(0, 3).Select(state => loaded.GetStatistics(state).Mean));
        Assert.Equal(
            ["ee+z.0.wmat", "ee+zz.0.wmat", "ee.0.wmat"],
            Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void RandomNumbersAreIndependentBetweenSynapsesUsesAndSteps()
    {
        var rule = new EquationRule("Walk") { Interval = "dt", OnInterval = "w += (rand() - rand() + randn()) / 1000" };
        using var simulation = new Simulation();
        SparseConnection connection = Connect(simulation, rule, MatrixType.Auto);
        simulation.Run(0.01);
        Statistics weights = connection.GetStatistics();

        // About 1,250 walks of 100 steps: the mean is good to 3e-4, and the deviation to 2%.
        Assert.Equal(0.1, weights.Mean, 1.2e-3);
        Assert.InRange(weights.Deviation / (0.01 * Math.Sqrt(1 + (2.0 / 12))), 0.92, 1.08);
    }

    [Theory]
    [InlineData("on_pre", "w += bb_post", "Did you mean 'b_post'", "bb_post")]
    [InlineData("on_pre", "a_pre += 1", "set it in after_pre", "a_pre")]
    [InlineData("on_pre", "mem_post += w", "can only read", "mem_post")]
    [InlineData("on_pre", "eta = 2", "cannot be set here", "eta")]
    [InlineData("on_pre", "w += xi", "cannot be used here", "xi")]
    [InlineData("after_pre", "a_pre += w", "after_pre runs once per source", "w")]
    [InlineData("after_pre", "a_pre += mem_post", "belongs to a target", "mem_post")]
    [InlineData("after_pre", "w = 0", "set it in on_pre, on_post or on_interval", "w")]
    [InlineData("after_post", "b_post += a_pre", "after_post runs once per target", "a_pre")]
    [InlineData("after_post", "b_post += i", "belongs to a source", "i")]
    [InlineData("equations", "de/dt = -e / 0.1", "changes only in statements", "de")]
    [InlineData("equations", "dc_pre/dt = -c_pre**2", "must relax to a constant", "dc_pre")]
    [InlineData("equations", "dc_pre/dt = a_pre - c_pre", "must relax to a constant", "dc_pre")]
    [InlineData("equations", "dc_post/dt = w - c_post", "belongs to a synapse", "w")]
    [InlineData("equations", "dc_post/dt = -c_post / (eta - eta)", "divides by 0", "dc_post")]
    [InlineData("equations", "unused = 2 * etta", "Did you mean 'eta'", "etta")]
    [InlineData("on_interval", "w = 0", "need each other", "w = 0")]
    public void AMistakeIsQuotedWithACaret(string key, string line, string cause, string culprit)
    {
        Formula? At(string wanted) => key == wanted ? line : (Formula?)null;
        var rule = new EquationRule("Wrong")
        {
            Parameters = { ["eta"] = 1 },
            State = { ["a_pre"] = 0, ["b_post"] = 0 },
            Equations = At("equations"),
            OnPre = At("on_pre"),
            AfterPre = At("after_pre"),
            AfterPost = At("after_post"),
            OnInterval = At("on_interval"),
        };
        using var simulation = new Simulation();
        string message = Assert.Throws<InputException>(() => Connect(simulation, rule, MatrixType.Auto)).Message;

        string carets =
            new string(' ', line.IndexOf(culprit, StringComparison.Ordinal)) + new string('^', culprit.Length);
        Assert.Contains(cause, message);
        Assert.EndsWith($"\n    {line}\n    {carets}", message);
    }

    private static SparseConnection Connect(Simulation simulation, ILearningRule rule, MatrixType storage)
    {
        NeuronGroup sources = simulation.AddNeurons("sources", 50, new Poisson { Rate = 40 });
        NeuronGroup targets = simulation.AddNeurons("targets", 50, new Tif());
        return simulation.Connect(
            "plastic",
            sources,
            targets,
            new()
            {
                Weight = 0.1,
                Connectivity = Connectivity.FixedProbability(0.5),
                Rule = rule,
                Matrix = storage,
            }
        );
    }
}

namespace SpikeNet.Tests;

/// <summary>Hand-written rules that use more than the two synaptic events.</summary>
public sealed class ExtendedRuleTests
{
    [Fact]
    public void SignalFollowsTheClosedFormOfItsSpikes()
    {
        using var folder = new TempFolder();
        using var simulation = new Simulation();
        string file = folder.Write("spikes.ras", "0.010 0\n0.010 1\n0.030 3\n");
        SpikingGroup counted = simulation.AddFileInput("counted", 4, file, options: new() { Delay = 3e-4 });
        NeuronGroup cells = simulation.AddNeurons("cells", 1, new Tif());
        SparseConnection connection = simulation.Connect(
            "c",
            cells,
            cells,
            new()
            {
                Connectivity = Connectivity.OneToOne,
                Rule = new ShowsSignals(),
                Signals = new Dictionary<string, RateSignal> { ["H"] = new(counted, 0.05, 7) },
            }
        );
        simulation.Run(0.05);

        double jump = 1 / (4 * 0.05);
        double expected =
            (7 * Math.Exp(-1)) + (2 * jump * Math.Exp(-0.0397 / 0.05)) + (jump * Math.Exp(-0.0197 / 0.05));
        Assert.Equal(expected, connection.AllSynapses()[0].Value, 1e-5);
        Assert.Equal(0.0499, connection.AllSynapses(1)[0].Value, 1e-8);
    }

    [Fact]
    public void SignalsThatAreMissingOrUnusedAreRefused()
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 1, new Tif());
        var signals = new Dictionary<string, RateSignal> { ["D"] = new(cells, 1) };
        string Refusal(ConnectionOptions options) =>
            Assert.Throws<InputException>(() => simulation.Connect("c", cells, cells, options)).Message;

        Assert.Contains("reads the signal 'H'", Refusal(new() { Rule = new ShowsSignals() }));
        Assert.Contains("does not use the signal 'D'", Refusal(new() { Rule = new Stp(), Signals = signals }));
        Assert.Contains("need a rule", Refusal(new() { Signals = signals }));
        Assert.Contains("Declare it with PreVariable", Refusal(new() { Rule = new ChangesATrace() }));
    }

    [Theory]
    [InlineData(1, MatrixType.SparseIndividualG, 32)]
    [InlineData(2, MatrixType.DenseIndividualG, 256)]
    [InlineData(3, MatrixType.Dynamic, 128)]
    [InlineData(2, MatrixType.ComplexMatrix, 512)]
    public void EveryFeatureGivesTheSameBitsOnAnyRanksStorageAndWidth(int ranks, MatrixType storage, int bits)
    {
        var rule = new Everything { Noise = 1e-3f };
        var expected = Jobs.Run(1, simulation => Run(simulation, rule, MatrixType.Auto, 37));
        var actual = Jobs.Run(
            ranks,
            simulation => Run(simulation, rule, storage, 37),
            new() { Device = new CpuDevice(bits), ExchangeEvery = 3 }
        );

        Assert.InRange(expected.Spikes.Count, 100, 10_000);
        Assert.Equal(expected.Spikes, actual.Spikes);
        Assert.Equal(expected.Weights, actual.Weights);
    }

    [Theory]
    [InlineData(0f, true)]
    [InlineData(1e-3f, false)]
    public void UpdatesArePutOffOnlyWhereThatKeepsTheBits(float noise, bool defers)
    {
        var rule = new Everything { Noise = noise };
        var one = Jobs.Run(1, simulation => Run(simulation, rule, MatrixType.Auto, 560));
        var two = Jobs.Run(2, simulation => Run(simulation, rule, MatrixType.Auto, 560));

        Assert.Equal((defers, false), (one.Defers, two.Defers));
        Assert.True(one.Spikes.SequenceEqual(two.Spikes));
        Assert.True(one.Weights.SequenceEqual(two.Weights));
    }

    private static Outcome Run(Simulation simulation, Everything rule, MatrixType storage, int size)
    {
        NeuronGroup sources = simulation.AddNeurons("sources", size, new Poisson { Rate = 30 });
        NeuronGroup targets = simulation.AddNeurons("targets", size, new Tif());
        targets.State.Set("bg_current", Initializer.Uniform(5e-3, 15e-3));
        SparseConnection plastic = simulation.Connect(
            "plastic",
            sources,
            targets,
            new()
            {
                Weight = 5.0 / size,
                Connectivity = Connectivity.FixedProbability(0.5),
                Rule = rule,
                Matrix = storage,
                Signals = new Dictionary<string, RateSignal> { ["H"] = new(targets, 0.05, 10) },
            }
        );
        SpikeList spikes = simulation.Add(new SpikeList(targets));
        simulation.Run(0.1234);
        bool defers = plastic.Store.Matrix.States[0].Values.Deferred is not null;
        plastic.Learning = false;
        simulation.Run(0.03);
        plastic.Learning = true;
        simulation.Run(0.05);
        return new(spikes.Spikes, plastic.AllSynapses(), defers);
    }

    private sealed record Outcome(List<(long, int)> Spikes, (int, int, float)[] Weights, bool Defers);

    private readonly struct ShowsSignals : IExtendedRule
    {
        public void Prepare(RuleLayout layout)
        {
            layout.Signal(0, "H");
            layout.Signal(1, time => time);
            layout.NamedState(1, "time");
            layout.Interval = 0.05;
        }

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => 0f;

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> { }

        public void OnInterval<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T>
        {
            synapse.Weight = synapse.Signal(0);
            synapse[1] = synapse.Signal(1);
        }
    }

    private readonly struct ChangesATrace : IExtendedRule
    {
        public void Prepare(RuleLayout layout) => layout.PreTrace(0, 0.02f);

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => 0f;

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> { }

        public void AfterArrival<T, TNeuron>(TNeuron source)
            where T : struct, ILane<T>
            where TNeuron : struct, IRuleNeuron<T> => source[0] = 1f;
    }

    private readonly struct Everything : IExtendedRule
    {
        public float Noise { get; init; }

        public void Prepare(RuleLayout layout)
        {
            layout.PreVariable(0, 1e-3);
            layout.PreTrace(1, 0.02f);
            layout.PreVariable(2, 5e-3, 0.5f);
            layout.PostTrace(0, 0.02f);
            layout.PostVariable(1);
            layout.TargetVariable(2, "g_ampa");
            layout.Signal(0, "H");
            layout.Signal(1, time => 1 + time);
            layout.Interval = 0.03;
        }

        public T Gain<T, TNeuron>(TNeuron source)
            where T : struct, ILane<T>
            where TNeuron : struct, IRuleNeuron<T>
        {
            source.Add(0, (1f - source[0]) * 0.2f);
            return 1f - source[0];
        }

        public T Transmit<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => synapse.Weight * synapse.Uniform(0) / (1f + synapse.Post(2));

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T>
        {
            T amount = Transmit<T, TSynapse>(synapse);
            synapse.Weight *= 1f - (synapse.Post(0) * synapse.Signal(0) * 1e-3f);
            return amount;
        }

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T>
        {
            T ofSource = synapse.Pre(0) + synapse.Pre(1) + synapse.Pre(2) + (synapse.SourceId * 1e-3f);
            T ofTarget = synapse.Post(1) + synapse.Post(2) + (synapse.TargetId * 1e-3f);
            synapse.Weight *= 1f + (ofSource * ofTarget * synapse.Signal(0) * synapse.Signal(1) * 1e-4f);
            if (Noise > 0)
            {
                synapse.Weight *= 1f + (synapse.Normal(0) * Noise);
            }
        }

        public void AfterArrival<T, TNeuron>(TNeuron source)
            where T : struct, ILane<T>
            where TNeuron : struct, IRuleNeuron<T> => source[2] = source.Uniform(0) + (source.Id * 1e-3f);

        public void AfterPostSpike<T, TNeuron>(TNeuron target)
            where T : struct, ILane<T>
            where TNeuron : struct, IRuleNeuron<T> => target.Add(1, target.Uniform(0));

        public void Step<T, TNeuron>(TNeuron target)
            where T : struct, ILane<T>
            where TNeuron : struct, IRuleNeuron<T> =>
            target[1] += (target[2] + target.Normal(0) + (target.Signal(0) * 0.01f) - target[1]) * 0.01f;

        public void OnInterval<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> =>
            synapse.Weight *= 1f + ((synapse.Uniform(0) - (synapse.Pre(2) * synapse.Post(1))) * 0.01f);
    }
}

namespace SpikeNet.Tests;

/// <summary>Three groups, with several delays on most connections, and sources that act in either order.</summary>
internal sealed record DelayedNetwork
{
    public const double Dt = 1e-4;

    public int Cells { get; init; } = 41;

    public int LongestDelay { get; init; } = 23;

    public MatrixType Matrix { get; init; }

    public bool SharesWeights { get; init; }

    public ILearningRule? Rule { get; init; }

    /// <summary>If set, each connection is declared as one per delay, the longest first, from these synapses.</summary>
    public Dictionary<string, DelayedSynapse[]>? TakenApart { get; init; }

    public static DelayedSynapse[] SynapsesOf(SparseConnection connection)
    {
        List<DelayedSynapse> own = [];
        for (int pre = 0; pre < connection.Source.Size; pre++)
        {
            var delays = new Queue<float>(connection.GetDelays(pre));
            foreach (Synapse synapse in connection.Store.Matrix.Row(pre))
            {
                own.Add(new(pre, synapse.Post, (int)Math.Round(delays.Dequeue() / Dt), synapse.Weight));
            }
        }

        DelayedSynapse[][] all = connection.Network.Ranks.Gather<DelayedSynapse>([.. own]);
        return [.. all.SelectMany(rank => rank).OrderBy(synapse => (synapse.Pre, synapse.Post, synapse.Steps))];
    }

    /// <summary>Collective: all that a run has left behind.</summary>
    public static DelayedOutcome OutcomeOf(Simulation simulation)
    {
        Network network = simulation.Network;
        float[] state =
        [
            .. network
                .Groups.OfType<NeuronGroup>()
                .SelectMany(group => group.State.Names.SelectMany(group.State.Gather)),
        ];
        Dictionary<string, DelayedSynapse[]> synapses = network
            .Connections.GroupBy(connection => connection.Name.Split('@')[0], SynapsesOf)
            .ToDictionary(
                parts => parts.Key,
                parts => parts.SelectMany(part => part).OrderBy(one => (one.Pre, one.Post, one.Steps)).ToArray()
            );
        return new(state, synapses);
    }

    public DelayedOutcome Run(double seconds, int ranks = 1, SimulationOptions? options = null) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                Declare(simulation);
                simulation.Run(seconds);
                return OutcomeOf(simulation);
            },
            options
        );

    public void Declare(Simulation simulation)
    {
        NeuronGroup drive = simulation.AddNeurons("drive", 30, new Poisson { Rate = 150 });
        NeuronGroup a = simulation.AddNeurons("a", Cells, new Tif());
        NeuronGroup b = simulation.AddNeurons("b", 13, new Tif());
        Connect(simulation, "drive_a", drive, a);
        Connect(simulation, "a_a", a, a, Rule);
        Connect(simulation, "b_a", b, a, transmitter: TransmitterType.Gaba);
        simulation.Connect("before", drive, b, 0.011, 0.3);
        Connect(simulation, "a_b", a, b);
        Connect(simulation, "drive_b", drive, b);
        Connect(simulation, "a_b_again", a, b);
        simulation.Connect("between", a, b, 0.013, 0.3);
        Connect(simulation, "b_b", b, b, Rule);
    }

    private void Connect(
        Simulation simulation,
        string name,
        SpikingGroup source,
        NeuronGroup target,
        ILearningRule? rule = null,
        TransmitterType transmitter = TransmitterType.Glut
    )
    {
        var options = new ConnectionOptions
        {
            Connectivity = Connectivity.FixedNumberPre(25),
            Weight = SharesWeights ? 0.07 : Initializer.Uniform(0.02, 0.1),
            Delay = Initializer.Uniform(2 * Dt, LongestDelay * Dt),
            Transmitter = transmitter,
            Matrix = Matrix,
            Rule = rule,
        };
        if (TakenApart is null)
        {
            simulation.Connect(name, source, target, options);
            return;
        }

        foreach (var synapses in TakenApart[name].GroupBy(synapse => synapse.Steps).OrderByDescending(all => all.Key))
        {
            var matrix = new SimpleMatrix(source.Size, target.Size, synapses.Count());
            foreach (DelayedSynapse synapse in synapses)
            {
                matrix.Push(synapse.Pre, synapse.Post, synapse.Weight);
            }

            ConnectionOptions part = options with
            {
                Connectivity = Connectivity.FromMatrix(matrix),
                Delay = synapses.Key * Dt,
            };
            simulation.Connect($"{name}@{synapses.Key}", source, target, part);
        }
    }
}

internal readonly record struct DelayedSynapse(int Pre, int Post, int Steps, float Weight);

internal sealed record DelayedOutcome(float[] State, Dictionary<string, DelayedSynapse[]> Synapses)
{
    public void AssertSameAs(DelayedOutcome expected)
    {
        Assert.Equal(expected.State, State);
        Assert.Equal(expected.Synapses, Synapses);
    }
}

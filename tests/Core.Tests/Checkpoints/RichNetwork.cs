namespace SpikeNet.Tests.Checkpoints;

/// <summary>A small network with every kind of state that a checkpoint must hold.</summary>
internal sealed class RichNetwork
{
    public const double End = 0.12;

    private readonly Simulation simulation;

    public RichNetwork(Simulation simulation, string inputs, Placement? placement = null)
    {
        this.simulation = simulation;
        var placed = new GroupOptions { Placement = placement ?? Placement.RoundRobin };
        string patterns = Path.Combine(inputs, "patterns.pat");
        NeuronGroup drive = simulation.AddNeurons("drive", 30, new Poisson { Rate = 80 }, placed);
        NeuronGroup shown = simulation.AddStimulusGroup(
            "shown",
            12,
            new()
            {
                File = patterns,
                Rate = 300,
                On = 0.011,
                Off = 0.004,
                RandomOrder = true,
                Log = "shown.log",
            },
            placed
        );
        SpikingGroup replay = simulation.AddFileInput(
            "replay",
            8,
            Path.Combine(inputs, "replay.ras"),
            loop: true,
            options: placed with
            {
                Delay = 2e-3,
            }
        );
        NeuronGroup e = simulation.AddNeurons("e", 41, new Tif(), placed);
        NeuronGroup own = simulation.AddNeurons("own", 2, new Drifter(), placed);
        e.State.Set("bg_current", Initializer.Uniform(0.01, 0.03));
        simulation.Stimulate(e, new PoissonInput { Rate = 500, Weight = 2e-4f });
        simulation.Stimulate(e, new NoiseInput { Sigma = 1e-3f }, new() { Start = 0.02, Stop = 0.09 });

        var random = new ConnectionOptions { Weight = 0.1, Connectivity = Connectivity.Random(0.3) };
        SparseConnection plastic = simulation.Connect(
            "stdp",
            drive,
            e,
            random with
            {
                Rule = new Stdp { Eta = 0.01f, WMax = 1 },
            }
        );
        simulation.Connect(
            "same traces",
            drive,
            e,
            random with
            {
                Rule = new Stdp { Eta = 0.02f, WMax = 1 },
                Matrix = MatrixType.Dense,
            }
        );
        simulation.Connect(
            "triplet",
            e,
            e,
            random with
            {
                Rule = new Triplet
                {
                    Eta = 1,
                    Kappa = 20,
                    TauHom = 1,
                    WMax = 1,
                },
                ExtraDelay = 3.3e-3,
            }
        );
        simulation.Connect(
            "slow",
            shown,
            e,
            random with
            {
                Rule = new Consolidation
                {
                    Eta = 0.01f,
                    WMax = 1,
                    Interval = 0.025f,
                },
                Connectivity = Connectivity.FixedNumberPre(6),
            }
        );
        simulation.Connect(
            "stp",
            replay,
            e,
            random with
            {
                Weight = 2,
                Rule = new Stp { UJump = 0.2f },
            }
        );
        simulation
            .Connect(
                "filtered",
                e,
                e,
                random with
                {
                    Weight = 0.05,
                    Postsynaptic = new ExpConductance { ERev = -80e-3f },
                }
            )
            .PostsynapticState.Set("tau", Initializer.Uniform(2e-3, 9e-3));
        simulation.Connect("own", e, own, random with { TargetVariable = "mem", Rule = new Counting() });

        simulation.Add(new SpikeMonitor(e, "e.ras"));
        simulation.Add(new SpikeMonitor(own, "own.spk"));
        simulation.Add(new StateMonitor(e, 5, "mem", "cell.state"));
        simulation.Add(new StateMonitor(own, 1, "mem", "own.bst", 7e-4));
        simulation.Add(new PopulationRateMonitor(e, "e.rate", 0.025));
        simulation.Add(new PatternRateMonitor(e, patterns, "e.patterns", 0.025));
        simulation.Add(new WeightMonitor(plastic, Enumerable.Range(0, 30).Select(id => (id, id)), "stdp.weights"));
        simulation.Add(new WeightStatisticsMonitor(plastic, "stdp.stats", 0.02));
        simulation.Add(new WeightSnapshotMonitor(plastic, "stdp.wmat", 0.05));
        simulation.Add(new RateChecker(e, 1, 500, 0.06));
        simulation.Add(new WeightChecker(plastic, 0, 1, 0.03));
        simulation.Add(new Tracker(e));
    }

    public static void WriteInputs(TempFolder folder)
    {
        folder.Write("patterns.pat", "0 1\n1 0.5\n2 1\n\n5 1\n7 2\n11 1\n");
        folder.Write(
            "replay.ras",
            string.Concat(
                Enumerable.Range(0, 23).Select(at => FormattableString.Invariant($"{at * 7e-4:F4} {at * 3 % 8}\n"))
            )
        );
    }

    /// <summary>Runs to the end, and saves every state of every synapse.</summary>
    public void Finish()
    {
        simulation.RunUntil(End);
        simulation.Network.Connections.ForEach(connection => connection.Save($"{connection.Name}.wmat"));
    }

    private readonly struct Drifter : INeuronModel
    {
        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, "mem");
            layout.Variable(1, "drift");
        }

        public Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            state[1] = (state[1] * 0.99f) + (state.Uniform(0) * 1e-4f);
            state[0] = (state[0] * 0.99f) + state[1];
            return state.Uniform(1) < state[0] * 0.02f;
        }
    }

    private readonly struct Counting : ILearningRule
    {
        public void Prepare(RuleLayout layout)
        {
            layout.PreTrace(0, 0.01f);
            layout.State(1);
        }

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => synapse.Weight + synapse[1];

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => synapse[1] += synapse.Pre(0) * 0.01f;
    }

    private sealed class Tracker(SpikingGroup group) : NetworkMonitor(group, 0.01)
    {
        private readonly Dictionary<int, int> counts = [];
        private Recording file = null!;
        private double lastSpike;

        protected override void Start() => file = Record("tracker.txt");

        protected override void OnSpikes(double time, ReadOnlySpan<int> ids)
        {
            foreach (int id in ids)
            {
                (counts[id], lastSpike) = (counts.GetValueOrDefault(id) + 1, time);
            }
        }

        protected override void Sample(double time) =>
            file.Write(time, counts.Count, counts.Values.Sum(), (float)lastSpike);
    }
}

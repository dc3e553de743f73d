namespace SpikeNet.Tests.Models;

public sealed class RuleTests : ModelTest
{
    public static TheoryData<MatrixType> IndividualStorages =>
        [.. Enum.GetValues<MatrixType>().Where(type => !type.IsGlobal())];

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5, 6];

    [Theory]
    [MemberData(nameof(IndividualStorages))]
    public void TheStdpWindowIsTwoExponentialsOnEveryStorage(MatrixType storage)
    {
        int[] lags = [-600, -300, -129, -128, -50, -10, -2, -1, 0, 1, 2, 10, 50, 127, 128, 300, 600];
        using var simulation = new Simulation();
        SparseConnection connection = OneToOne(
            simulation,
            Arriving(simulation, lags.Length, lags.Select((_, id) => (700, id))),
            Firing(simulation, lags.Length, lags.Select((lag, id) => (700 + lag, id))),
            new()
            {
                Weight = 0.5,
                Matrix = storage,
                Rule = new Stdp
                {
                    Eta = 0.1f,
                    TauPre = 15e-3f,
                    TauPost = 35e-3f,
                    WMax = 1,
                },
            }
        );
        simulation.Run(0.14);
        foreach ((int id, int lag) in lags.Index())
        {
            double change =
                lag > 0 ? 0.1 * Decayed(lag, 15e-3)
                : lag < 0 ? -0.1 * Decayed(-lag, 35e-3)
                : 0;
            AssertNear(0.5 + change, connection.Matrix[id, id], 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void StdpFollowsItsEquations(int seed)
    {
        var trains = new Trains(seed);
        var rule = new Stdp
        {
            Eta = trains.Around(0.1),
            TauPre = trains.Around(0.02),
            TauPost = trains.Around(0.02),
            WMin = 0.3f,
            WMax = 0.7f,
        };
        AssertFollows(
            rule,
            trains,
            (w, step) => (w, Math.Clamp(w - (rule.Eta * trains.Post(step, rule.TauPost)), rule.WMin, rule.WMax)),
            (w, step) => Math.Clamp(w + (rule.Eta * trains.Pre(step, rule.TauPre)), rule.WMin, rule.WMax)
        );
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(0.4, 0.7)]
    [InlineData(2, 1.5)]
    public void WeightDependentStdpFollowsItsEquations(float muPlus, float muMinus)
    {
        var trains = new Trains((int)(10 * (muPlus + muMinus)));
        var rule = new StdpWd
        {
            Lambda = trains.Around(0.02),
            Alpha = trains.Around(1),
            MuPlus = muPlus,
            MuMinus = muMinus,
            WMax = 1.5f,
        };
        AssertFollows(
            rule,
            trains,
            (w, step) =>
                (
                    w,
                    w
                        - (
                            rule.Lambda
                            * rule.Alpha
                            * rule.WMax
                            * Math.Pow(w / rule.WMax, muMinus)
                            * trains.Post(step, 0.02)
                        )
                ),
            (w, step) => w + (rule.Lambda * rule.WMax * Math.Pow(1 - (w / rule.WMax), muPlus) * trains.Pre(step, 0.02))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SymmetricStdpFollowsItsEquations(int seed)
    {
        var trains = new Trains(seed);
        var rule = new SymmetricStdp
        {
            Eta = trains.Around(0.05),
            Kappa = trains.Around(50),
            Tau = trains.Around(0.02),
            WMin = 0.3f,
            WMax = 0.7f,
        };
        AssertFollows(
            rule,
            trains,
            (w, step) =>
                (
                    w,
                    Math.Clamp(
                        w + (rule.Eta * (trains.Post(step, rule.Tau) - (2 * rule.Kappa * rule.Tau))),
                        rule.WMin,
                        rule.WMax
                    )
                ),
            (w, step) => Math.Min(rule.WMax, w + (rule.Eta * trains.Pre(step, rule.Tau)))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TripletFollowsItsEquations(int seed)
    {
        var trains = new Trains(seed);
        var rule = new Triplet
        {
            Eta = trains.Around(1),
            Kappa = trains.Around(50),
            TauHom = trains.Around(0.5),
            InitialRate = trains.Around(50),
            WMin = 0.3f,
            WMax = 0.7f,
        };
        double gain = 6.5e-3 * rule.Eta;
        (double, double) Arrival(double w, int step)
        {
            double rate =
                (rule.InitialRate * Decayed(step, rule.TauHom)) + (trains.Post(step, rule.TauHom) / rule.TauHom);
            w = Math.Max(
                rule.WMin,
                w - (gain * 16.8e-3 * 114e-3 / (33.7e-3 * rule.Kappa) * trains.Post(step, 33.7e-3) * rate * rate)
            );
            return (w, w);
        }

        AssertFollows(rule, trains, Arrival, (w, step) =>
            Math.Min(rule.WMax, w + (gain * trains.Pre(step, 16.8e-3) * trains.Post(step, 114e-3)))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void StpFollowsItsEquations(int seed)
    {
        var trains = new Trains(seed);
        var rule = new Stp
        {
            UJump = trains.Around(0.3),
            TauD = trains.Around(0.05),
            TauF = trains.Around(0.2),
        };
        (double x, double u, int last) = (1, rule.UJump, 0);
        (double, double) Arrival(double w, int step)
        {
            x = 1 - ((1 - x) * Math.Pow(1 - (Dt / rule.TauD), step - last));
            u = rule.UJump + ((u - rule.UJump) * Math.Pow(1 - (Dt / rule.TauF), step - last));
            double released = x * u;
            (x, u, last) = (x - released, u + (rule.UJump * (1 - u)), step);
            return (w * released, w);
        }

        AssertFollows(rule, trains, Arrival, (w, _) => w);
    }

    [Theory]
    [InlineData(0.3f, 0.6f)]
    [InlineData(0.5f, 0.5f)]
    [InlineData(0.5f, 0.50000006f)]
    [InlineData(0.9f, 0.2f)]
    public void ConsolidationFollowsItsClosedForm(float tauTag, float tauWeight)
    {
        const float TauCapture = 1.5f;
        using var simulation = new Simulation();
        var rule = new Consolidation
        {
            Eta = 0.2f,
            TauTag = tauTag,
            TauWeight = tauWeight,
            TauCapture = TauCapture,
            Interval = 0.05f,
            WMax = 1,
        };
        SparseConnection connection = Synapse(simulation, [20], [70], new() { Weight = 0.4, Rule = rule });
        double change = 0.2 * Decayed(50, 0.02),
            kept = change * tauTag / TauCapture;
        foreach (double time in new[] { 0.05, 0.4, 1, 6 })
        {
            simulation.RunUntil(time);
            double tag = Math.Exp(-time / tauTag),
                early = Math.Exp(-time / tauWeight);
            double lag =
                Math.Abs(tauTag - tauWeight) < 1e-6
                    ? time / tauWeight * early
                    : tauTag * (tag - early) / (tauTag - tauWeight);
            AssertNear(0.4 + (change * early) + (kept * (1 - early - lag)), WeightsOf(connection)[0], 2e-6);
            AssertNear(change * tag, WeightsOf(connection, 1)[0], 2e-6);
            AssertNear(0.4 + (kept * (1 - tag)), WeightsOf(connection, 2)[0], 2e-6);
        }

        Assert.Equal(3, Assert.IsType<ComplexMatrix>(connection.Matrix).StateCount);
    }

    [Fact]
    public void AnUntaggedWeightStaysOnItsScaffold()
    {
        using var simulation = new Simulation();
        NeuronGroup silent = simulation.AddNeurons("silent", 20, new Tif());
        SparseConnection connection = simulation.Connect(
            "c",
            silent,
            silent,
            new()
            {
                Weight = Initializer.Uniform(0.1, 0.9),
                Connectivity = Connectivity.AllToAll,
                Rule = new Consolidation
                {
                    Eta = 0.1f,
                    Interval = 1e-3f,
                    WMax = 1,
                },
            }
        );
        simulation.Run(2);
        Assert.Equal(WeightsOf(connection, 2), WeightsOf(connection));
    }

    [Fact]
    public void RulesShareTracesOfOneShapeAndLearnAsTheyWouldAlone()
    {
        var trains = new Trains(1);
        ILearningRule[] rules =
        [
            new Stdp { Eta = 0.01f, WMax = 1 },
            new SymmetricStdp
            {
                Eta = 0.01f,
                Kappa = 5,
                WMax = 9,
            },
            new Stdp
            {
                Eta = 0.01f,
                TauPre = 0.01f,
                WMax = 1,
            },
        ];
        (float[] Weights, int Traces) Learn(params ILearningRule[] chosen) => Jobs.Run(1, simulation =>
            {
                SparseConnection plain = Synapse(simulation, trains.Arrivals, trains.PostSpikes, new());
                SparseConnection[] all =
                [
                    .. chosen.Select(rule =>
                        OneToOne(simulation, plain.Source, plain.Target, new() { Weight = 0.5, Rule = rule })
                    ),
                ];
                simulation.Run(Trains.Steps * Dt);
                return (all.SelectMany(connection => WeightsOf(connection)).ToArray(), plain.Target.Traces.Count);
            });

        (float[] together, int traces) = Learn(rules);
        Assert.Equal(3, traces);
        Assert.Equal(rules.Select(rule => Learn(rule).Weights[0]), together);
    }

    /// <summary>
    /// Compares the final weight and all that was transmitted with a calculation spike by spike, in double.
    /// </summary>
    private void AssertFollows(
        ILearningRule rule,
        Trains trains,
        Func<double, int, (double Sent, double Weight)> arrival,
        Func<double, int, double> postSpike
    )
    {
        (double weight, double received) = (0.5, 0);
        foreach (int step in trains.Arrivals.Union(trains.PostSpikes).Order())
        {
            (double sent, weight) = trains.Arrivals.Contains(step) ? arrival(weight, step) : (0, weight);
            weight = trains.PostSpikes.Contains(step) ? postSpike(weight, step) : weight;
            received += sent;
        }

        using var simulation = new Simulation();
        SparseConnection connection = Synapse(
            simulation,
            trains.Arrivals,
            trains.PostSpikes,
            new() { Weight = 0.5, Rule = rule },
            trains.DelaySteps
        );
        simulation.Run(Trains.Steps * Dt);
        AssertNear(weight, WeightsOf(connection)[0], 5e-5);
        AssertNear(received, connection.Target.State["received", 0], 1e-4 * received);
    }

    /// <summary>Random spikes on both sides of a synapse, one pair of them in the same step.</summary>
    private sealed class Trains
    {
        public const int Steps = 5000;
        private readonly Random random;

        public Trains(int seed)
        {
            random = new(seed);
            int[] Draw() => [.. Enumerable.Range(0, 25).Select(_ => random.Next(300, Steps)).Append(2000).Distinct()];
            (Arrivals, PostSpikes, DelaySteps) = (Draw(), Draw(), seed % 2 == 0 ? 1 : random.Next(2, 300));
        }

        public int[] Arrivals { get; }

        public int[] PostSpikes { get; }

        public int DelaySteps { get; }

        public float Around(double value) => (float)(value * (0.5 + random.NextDouble()));

        public double Pre(int step, double tau) => TraceOf(Arrivals, step, tau);

        public double Post(int step, double tau) => TraceOf(PostSpikes, step, tau);

        private static double TraceOf(int[] spikes, int step, double tau) =>
            spikes.Where(spike => spike < step).Sum(spike => Decayed(step - spike, tau));
    }
}

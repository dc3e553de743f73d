using CsCheck;

namespace SpikeNet.Tests.Models;

/// <summary>Decays and traces stay within 0.1% of their closed form, up to a time constant of a day.</summary>
public sealed class SlowDecayTests : ModelTest
{
    private const float Day = 86_400;
    private const double Tolerance = 1e-3;

    private static readonly Dictionary<string, INeuronModel> Neurons = new()
    {
        ["TIF"] = new Tif(),
        ["IafPscExp"] = new IafPscExp(),
        ["IF"] = new IF(),
        ["AIF"] = new Aif(),
        ["AIF2"] = new Aif2(),
        ["AdEx"] = new AdEx { A = 0 },
        ["Izhikevich"] = new Izhikevich(),
    };

    public static TheoryData<string, string, string, float> Decays =>
        new()
        {
            { "AIF2", "g_adapt2", "tau_adapt2", 5 },
            { "AIF2", "g_adapt2", "tau_adapt2", 20 },
            { "AIF2", "g_adapt2", "tau_adapt2", 26 },
            { "AIF2", "g_adapt2", "tau_adapt2", 27 },
            { "AIF2", "g_adapt2", "tau_adapt2", 600 },
            { "AIF2", "g_adapt2", "tau_adapt2", Day },
            { "AIF", "g_adapt1", "tau_adapt1", 3600 },
            { "AIF", "g_nmda", "tau_nmda", 20 },
            { "IF", "g_nmda", "tau_nmda", 3600 },
            { "IF", "thr", "tau_thr", 3600 },
            { "IF", "g_gaba", "tau_gaba", 3600 },
            { "TIF", "g_ampa", "tau_ampa", 3600 },
            { "IafPscExp", "syn_current", "tau_syn", 3600 },
            { "Izhikevich", "g_gaba", "tau_gaba", 3600 },
            { "AdEx", "g_gaba", "tau_gaba", 3600 },
            { "AdEx", "w", "tau_w", 600 },
            { "AdEx", "w", "tau_w", 3600 },
        };

    [Theory]
    [MemberData(nameof(Decays))]
    public void AVariableFollowsItsClosedForm(string model, string variable, string parameter, float tau)
    {
        const double Start = 0.007;
        using Simulation simulation = Quiet();
        NeuronGroup cell = simulation.AddNeurons("cell", 1, Neurons[model]);
        cell.SetParameter(parameter, tau);
        cell.State.Set(variable, Start);
        for (int look = 0; look < (tau < Day ? 30 : 120); look++)
        {
            simulation.Run(1.0007);
            AssertFollows(Start * Math.Exp(-simulation.Time / tau), cell.State[variable, 0]);
        }
    }

    [Fact]
    public void CorrectionsKeepAnyTimeConstantForTwoOfItsLengths() =>
        Gen.Double[Math.Log(30), Math.Log(Day)]
            .Sample(
                logOfTau =>
                {
                    double rate = Dt / Math.Exp(logOfTau);
                    DecayCorrection correction = DecayCorrection.For(1, 1, rate);
                    float value = 0.7f;
                    for (long clock = correction.NextAfter(0); clock * rate < 2; clock = correction.NextAfter(clock))
                    {
                        double truth = 0.7 * Math.Exp(-clock * rate);
                        bool wasClose = Math.Abs((value / truth) - 1) < Tolerance;
                        value = correction.Apply<ScalarLane>(value, clock).Value;
                        if (!wasClose || Math.Abs((value / truth) - 1) > Tolerance)
                        {
                            return false;
                        }
                    }

                    return true;
                },
                seed: "0000000000000",
                iter: 50,
                threads: 1
            );

    [Theory]
    [InlineData(1, 20)]
    [InlineData(20, 5)]
    public void ADecayKeepsTheBitsOfItsRoundedFactorWhileThoseAreRight(float tau, double seconds)
    {
        using Simulation simulation = Quiet();
        NeuronGroup cell = simulation.AddNeurons("cell", 1, new Aif2 { TauAdapt2 = tau });
        cell.State.Set("g_adapt2", 0.7);
        simulation.Run(seconds);

        float factor = (float)Math.Exp(-Dt / tau);
        float expected = Enumerable
            .Range(0, (int)Math.Round(seconds / Dt))
            .Aggregate(0.7f, (value, _) => value * factor);
        Assert.Equal(expected, cell.State["g_adapt2", 0]);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(100)]
    [InlineData(600)]
    [InlineData(3600)]
    [InlineData(Day)]
    public void TripletsAverageFollowsItsClosedForm(float tau)
    {
        using Simulation simulation = Quiet();
        var rule = new Triplet
        {
            Eta = 1,
            Kappa = 3,
            TauHom = tau,
            InitialRate = 3,
            WMax = 1,
        };
        SparseConnection connection = Synapse(simulation, [100], [], new() { Weight = 0.1, Rule = rule });
        for (int look = 0; look < (tau < Day ? 30 : 120); look++)
        {
            simulation.Run(1.0007);
            Trace average = connection.Plasticity!.Post[2];
            float value = average.Values.Get(0) * average.Scale(simulation.Network.Clock);
            AssertFollows(3 * tau * Math.Exp(-simulation.Time / tau), value);
        }
    }

    [Fact]
    public void ResourcesRecoverOverAnHour()
    {
        using Simulation simulation = Quiet();
        var rule = new Stp { UJump = 1, TauD = 3600 };
        SparseConnection connection = Synapse(simulation, [10, 300_010], [], new() { Weight = 1, Rule = rule });
        simulation.Run(30.01);

        // The first spike takes all resources, so the second transmits what has come back.
        AssertNear(1 - Math.Exp(-30.0 / 3600), connection.Target.State["received", 0] - 1, 5e-5);
    }

    [Fact]
    public void EachTargetsCurrentDecaysWithItsOwnTimeConstant()
    {
        float[] taus = [2, 20, 600, 3600];
        using Simulation simulation = Quiet();
        NeuronGroup cells = simulation.AddNeurons("cells", taus.Length, new Tif());
        var options = new ConnectionOptions { Weight = 0, Postsynaptic = new ExpCurrent() };
        StateTable state = OneToOne(simulation, cells, cells, options).PostsynapticState;
        state.Set("input", 0.007);
        for (int cell = 0; cell < taus.Length; cell++)
        {
            state["tau", cell] = taus[cell];
        }

        simulation.Run(6);

        Assert.All(taus, (tau, cell) => AssertFollows(0.007 * Math.Exp(-6 / tau), state["input", cell]));
    }

    [Fact]
    public void TinyJumpsOfASlowAdaptationAddUp()
    {
        using Simulation simulation = Quiet();
        NeuronGroup cell = simulation.AddNeurons("cell", 1, new Aif2 { TauAdapt2 = 1e12f, DgAdapt2 = 2e-8f });
        cell.State.Set("g_adapt2", 0.7);
        simulation.Stimulate(cell, new CurrentInput { Amplitude = 0.5f });
        simulation.Run(20);

        Assert.InRange((cell.State["g_adapt2", 0] - 0.7f) / (cell.SpikeCount * 2e-8), 0.85, 1.15);
    }

    [Fact]
    public void SlowDecaysAreTheSameOnAnyRanksAndAcrossACheckpoint()
    {
        float[] Outcome(int ranks, int exchangeEvery, Action<Simulation> program)
        {
            return Jobs.Run(ranks, Declare, new() { ExchangeEvery = exchangeEvery, OutputFolder = Folder.Path });

            float[] Declare(Simulation simulation)
            {
                NeuronGroup cells = simulation.AddNeurons("cells", 400, new Aif2 { TauAdapt2 = 40 });
                simulation.Stimulate(cells, new NoiseInput { Mean = 0.03f, Sigma = 5e-3f });
                var rule = new Stdp
                {
                    Eta = 1e-9f,
                    TauPre = 1100,
                    TauPost = 1100,
                    WMax = 1e-3f,
                };
                var options = new ConnectionOptions
                {
                    Weight = 1e-4,
                    Connectivity = Connectivity.Random(0.9),
                    Rule = rule,
                };
                SparseConnection connection = simulation.Connect("recurrent", cells, cells, options);
                program(simulation);
                return [.. cells.State.Gather("g_adapt2"), .. WeightsOf(connection)];
            }
        }

        // On one rank the synapses are so many that their updates are deferred, and on two they are not.
        float[] whole = Outcome(1, 8, simulation => simulation.RunUntil(3));
        Outcome(2, 7, simulation =>
        {
            simulation.RunUntil(1.28);
            simulation.SaveCheckpoint(Folder["checkpoint"]);
        });
        float[] resumed = Outcome(2, 8, simulation =>
        {
            simulation.Resume(Folder["checkpoint"]);
            simulation.RunUntil(3);
        });

        Assert.Equal(whole, resumed);
    }

    private static Simulation Quiet() =>
        new(new() { LoggerFactory = Microsoft.Extensions.Logging.Abstractions.NullLoggerFactory.Instance });

    private static void AssertFollows(double expected, double actual) =>
        AssertNear(expected, actual, Tolerance * expected);
}

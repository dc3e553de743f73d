using CsCheck;

namespace SpikeNet.Tests.Models;

/// <summary>A C# program hears of each likely mistake once, with the part and the key.</summary>
public sealed class InspectionTests : ModelTest
{
    private static readonly Dictionary<string, Mistake> Mistakes = new()
    {
        ["milliseconds"] = Of(new Tif { TauMem = 20 }, "tau_mem", "Did you mean 20e-3?"),
        ["millivolts"] = Of(new Izhikevich { D = 8 }, "d", "Did you mean 8e-3?"),
        ["picofarads"] = Of(new AdEx { CMem = 281 }, "c_mem", "Did you mean 281e-12?"),
        ["short step"] = Of(new IafPscDelta { TauMem = 0.9f }, "dt", "rounding"),
        ["short step of AdEx"] = Of(new AdEx { CMem = 281e-9f }, "dt", "c_mem/g_leak"),
        ["long step"] = Of(new CubaIF { TauMem = 1e-4f }, "dt", "1 times tau_mem"),
        ["long step of w"] = Of(new AdEx { TauW = 1e-4f }, "dt", "tau_w"),
        ["long step of NMDA"] = Of(new Aif { TauNmda = 1.5e-4f }, "dt", "tau_nmda"),
        ["slow NMDA"] = Of(new IF { TauNmda = 100 }, "tau_nmda", "rounding"),
        ["own slow decay"] = Of(default(PlainDecay), "tau", "DecayOf"),
        ["refractory period"] = Of(new Tif { RefractoryPeriod = 2e-5f }, "refractory_period", "no step"),
        ["shunting"] = Of(new IF { ERevGaba = -60e-3f }, "e_rev_gaba", "clamps"),
        ["deep reset"] = Of(new AdEx { EReset = -90e-3f }, "e_rev_gaba", "e_reset"),
        ["threshold above the clamp"] = Of(new Aif2 { Threshold = 20e-3f }, "threshold", "never"),
        ["background in amperes"] = OfState(new Tif(), "bg_current", 2e-10, "bg_current", "amperes"),
        ["background in millivolts"] = OfState(new Tif(), "bg_current", 20, "bg_current", "20e-3"),
        ["drawn conductance"] = OfState(new Tif(), "g_ampa", Initializer.Normal(0, 1), "g_ampa", "NormalClipped"),
        ["strong conductance"] = OfState(new Tif(), "g_gaba", 450, "dt", "450"),
        ["deep potential"] = OfState(new Izhikevich(), "mem", -0.5, "dt", "unstable"),
        ["gain"] = OfState(new Poisson { Rate = 100, Background = 6000 }, "gain", 50, "rate", "11000 Hz"),
        ["drawn weights"] = OfConnection(new() { Weight = Initializer.Normal(0.1, 0.1) }, "weight", "g_ampa negative"),
        ["negative postsynaptic conductance"] = OfConnection(
            new() { Weight = -0.1, Postsynaptic = new ExpConductance() },
            "weight",
            "negative"
        ),
        ["weight in siemens"] = OfConnection(new() { Weight = 6e-9 }, "weight", "siemens"),
        ["weight in amperes"] = OfConnection(
            new() { Weight = 1e-10, Postsynaptic = new ExpCurrent() },
            "weight",
            "amperes"
        ),
        ["strong weight"] = OfConnection(
            new() { Weight = 500, Transmitter = TransmitterType.Gaba },
            "dt",
            "group 'cells'"
        ),
        ["above w_max"] = OfConnection(
            new()
            {
                Weight = Initializer.Uniform(0, 2),
                Rule = new Stdp { Eta = 1e-3f, WMax = 1 },
            },
            "w_max",
            "above w_max = 1"
        ),
        ["below w_min"] = OfConnection(
            new()
            {
                Weight = 0.1,
                Rule = new StdpWd
                {
                    Lambda = 1e-3f,
                    WMin = 0.2f,
                    WMax = 1,
                },
            },
            "w_min",
            "below w_min = 0.2"
        ),
        ["negative w_min"] = OfConnection(
            new()
            {
                Weight = 0.1,
                Rule = new Stdp
                {
                    Eta = 1e-3f,
                    WMin = -1,
                    WMax = 1,
                },
            },
            "w_min",
            "g_ampa negative"
        ),
        ["noise in amperes"] = OfStimulus(new NoiseInput { Sigma = 1e-10f }, new(), "sigma", "amperes"),
        ["negative input"] = OfStimulus(
            new PoissonInput { Rate = 10, Weight = -0.1f },
            new() { Variable = "g_ampa" },
            "weight",
            "negative"
        ),
        ["pulse within a step"] = OfStimulus(
            new CurrentInput { Amplitude = 0.1f },
            new() { Stop = 2e-5 },
            "stop",
            "never"
        ),
    };

    public static TheoryData<string> Names => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AMistakeGetsOneWarning(string name)
    {
        Mistake mistake = Mistakes[name];
        Warning warning = Assert.Single(WarningsOf(2, simulation =>
            {
                mistake.Declare(simulation);
                simulation.Run(2e-4);
                simulation.Run(2e-4);
            }));

        Assert.Equal(mistake.Part, warning.Part);
        Assert.Equal(mistake.Key, warning.Key);
        Assert.StartsWith(mistake.Part, warning.Message, StringComparison.Ordinal);
        Assert.Contains(mistake.Key, warning.Message, StringComparison.Ordinal);
        Assert.Contains(mistake.Text, warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ConductanceThatBuildsUpOnAnotherRankIsFoundThoughItPasses()
    {
        Warning[] warnings = WarningsOf(3, simulation =>
        {
            NeuronGroup cells = simulation.AddNeurons("cells", 900, new Izhikevich());
            var burst = new StimulusOptions
            {
                Variable = "g_gaba",
                Start = 0.02,
                Stop = 0.04,
                Neurons = [899],
            };
            simulation.Stimulate(cells, new PoissonInput { Rate = 2000, Weight = 1 }, burst);
            simulation.Run(0.2);
        });

        Assert.Equal("dt", Assert.Single(warnings).Key);
    }

    [Fact]
    public void TheGapsOfADenseMatrixAndARateOfOneSpikePerStepAreNoMistakes() =>
        Assert.Empty(WarningsOf(1, simulation =>
            {
                NeuronGroup source = simulation.AddNeurons("source", 20, new Poisson { Rate = 1000 });
                source.State.Set("gain", 10);
                var options = new ConnectionOptions
                {
                    Weight = 0.02,
                    Connectivity = Connectivity.Random(0.5),
                    Matrix = MatrixType.DenseIndividualG,
                    Rule = new Stdp
                    {
                        Eta = 1e-3f,
                        WMin = 0.01f,
                        WMax = 0.03f,
                    },
                };
                simulation.Connect("dense", source, simulation.AddNeurons("cells", 20, new Tif()), options);
                simulation.Run(1e-3);
            }));

    [Fact]
    public void NoRuleTakesAWeightOutOfItsBounds() =>
        Gen.Select(Gen.Int[0, 4], Gen.Float[-2, 2], Gen.Float[0, 1])
            .Sample(
                (kind, rate, exponent) =>
                {
                    ILearningRule[] rules =
                    [
                        new Stdp { Eta = rate, WMax = 1 },
                        new StdpWd
                        {
                            Lambda = rate,
                            MuPlus = exponent,
                            MuMinus = exponent,
                            WMax = 1,
                        },
                        new SymmetricStdp
                        {
                            Eta = rate,
                            Kappa = 10,
                            WMax = 1,
                        },
                        new Triplet
                        {
                            Eta = rate,
                            Kappa = 50,
                            TauHom = 0.1f,
                            WMax = 1,
                        },
                        new Consolidation
                        {
                            Eta = rate,
                            Interval = 0.01f,
                            WMax = 1,
                        },
                    ];
                    using var simulation = new Simulation();
                    NeuronGroup cells = simulation.AddNeurons("cells", 10, new Tif());
                    cells.State.Set("bg_current", Initializer.Uniform(0.02, 0.2));
                    var options = new ConnectionOptions { Weight = 0.5, Rule = rules[kind] };
                    SparseConnection connection = simulation.Connect("recurrent", cells, cells, options);
                    for (int look = 0; look < 20; look++)
                    {
                        simulation.Run(5e-3);
                        Assert.All(WeightsOf(connection), weight => Assert.InRange(weight, 0, 1));
                    }
                },
                seed: "0000000000000",
                iter: 60,
                threads: 1
            );

    private static Warning[] WarningsOf(int ranks, Action<Simulation> program) => Jobs.Run(ranks, simulation =>
        {
            program(simulation);
            return simulation.Network.Warnings.All.ToArray();
        });

    private static Mistake Of(INeuronModel model, string key, string text) =>
        new(simulation => simulation.AddNeurons("cells", 20, model), "group 'cells'", key, text);

    private static Mistake OfState(INeuronModel model, string variable, Initializer value, string key, string text) =>
        new(
            simulation => simulation.AddNeurons("cells", 20, model).State.Set(variable, value),
            "group 'cells'",
            key,
            text
        );

    private static Mistake OfConnection(ConnectionOptions options, string key, string text)
    {
        void Declare(Simulation simulation)
        {
            NeuronGroup cells = simulation.AddNeurons("cells", 20, new Tif());
            simulation.Connect("recurrent", cells, cells, options);
        }

        return new(Declare, "connection 'recurrent'", key, text);
    }

    private static Mistake OfStimulus(IStimulusModel model, StimulusOptions options, string key, string text)
    {
        void Declare(Simulation simulation) =>
            simulation.Stimulate(simulation.AddNeurons("cells", 20, new Tif()), model, options with { Name = "drive" });

        return new(Declare, "stimulus 'drive'", key, text);
    }

    private sealed record Mistake(Action<Simulation> Declare, string Part, string Key, string Text);

    private struct PlainDecay : INeuronModel
    {
        private float decay;

        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, "calcium", 1);
            decay = layout.Decay(600, "tau");
        }

        public readonly Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            state[0] *= decay;
            return default;
        }
    }
}

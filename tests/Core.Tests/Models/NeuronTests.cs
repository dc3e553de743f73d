namespace SpikeNet.Tests.Models;

public sealed class NeuronTests : ModelTest
{
    private static readonly INeuronModel[] Models =
    [
        new Tif(),
        new CubaIF(),
        new IafPscExp(),
        new IafPscDelta(),
        new IF(),
        new Aif(),
        new Aif2(),
        new AdEx(),
        new Izhikevich(),
    ];

    public static TheoryData<string> Names => [.. Models.Select(model => model.GetType().Name)];

    [Theory]
    [InlineData(20e-3, 5e-3, 1e-4)]
    [InlineData(7e-3, 0, 1e-4)]
    [InlineData(31e-3, 1.3e-3, 2.5e-5)]
    public void AConstantCurrentGivesTheLeakyNeuronsPeriod(float tau, float refractory, double dt)
    {
        using var simulation = new Simulation(new() { Dt = dt });
        NeuronGroup cell = simulation.AddNeurons("cell", 1, new Tif { TauMem = tau, RefractoryPeriod = refractory });
        cell.State.Set("bg_current", 17e-3);
        List<(long Step, int Id)> spikes = simulation.Add(new SpikeList(cell)).Spikes;
        simulation.Run(0.1);
        Assert.Equal(
            Math.Ceiling(Math.Log(7.0 / 17) / Math.Log(1 - (dt / tau))) + Math.Round(refractory / dt),
            spikes[2].Step - spikes[1].Step
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryParameterActs(string name)
    {
        float[] Potentials(INeuronModel model) => Jobs.Run(1, simulation =>
            {
                NeuronGroup cells = Driven(simulation, model).Target;
                simulation.Run(0.1);
                return cells.State.Gather("mem");
            });

        float[] usual = Potentials(Named(name));
        Assert.All(Parameters.Of(Named(name)), parameter =>
            Assert.NotEqual(
                usual,
                Potentials(
                    Parameters.With(Named(name), parameter.Name, parameter.Value == 0 ? 1e-3 : 0.7 * parameter.Value)
                )
            )
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ASilentNetworkHoldsNoDenormals(string name)
    {
        using var simulation = new Simulation();
        SparseConnection input = Driven(simulation, Named(name));
        ILearningRule[] rules =
        [
            new Triplet
            {
                Eta = 1,
                Kappa = 3,
                TauHom = 0.05f,
                WMax = 1,
            },
            new Stp { TauD = 0.01f, TauF = 0.05f },
            new Stdp
            {
                Eta = 1e-5f,
                TauPre = 2e-4f,
                WMax = 1,
            },
            new Consolidation
            {
                Eta = 1e-5f,
                TauTag = 0.05f,
                Interval = 0.01f,
                WMax = 1,
            },
        ];
        SparseConnection[] plastic =
        [
            .. rules.Select(rule =>
                OneToOne(simulation, input.Source, input.Target, new() { Weight = 1e-4, Rule = rule })
            ),
        ];
        SparseConnection filtered = OneToOne(
            simulation,
            input.Source,
            input.Target,
            new() { Weight = 1e-4, Postsynaptic = new ExpCurrent() }
        );
        simulation.Run(0.1);
        input.Source.SetParameter("rate", 0);
        HostArray<float>[] arrays =
        [
            input.Target.State.Values,
            filtered.PostsynapticState.Values,
            .. input.Target.Traces.Select(trace => trace.Values),
            .. plastic.SelectMany(connection => connection.Store.Matrix.States).Select(state => state.Values),
        ];
        Assert.All(input.Target.Traces, trace => Assert.Contains(trace.Values.Read().ToArray(), value => value > 0));

        // Unflushed, the slowest of these variables is a denormal from about 9 s on, and stays one.
        while (simulation.Time < 12)
        {
            simulation.Run(0.0973);
            Assert.DoesNotContain(arrays.SelectMany(array => array.Read().ToArray()), float.IsSubnormal);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AStateThatBecomesNaNStopsTheRunAndNamesTheGroup(int ranks)
    {
        SpikeNetException error = Assert.ThrowsAny<SpikeNetException>(() => Jobs.Run(ranks, simulation =>
            {
                simulation.AddNeurons("healthy", 9, new Tif());
                NeuronGroup cells = simulation.AddNeurons(
                    "unstable",
                    9,
                    new Tif { Threshold = float.MaxValue, TauAmpa = 1e3f }
                );
                cells.State["g_ampa", 4] = -1e6f;
                return simulation.Run(1000);
            }));
        Assert.Matches(@"mem of group 'unstable' has become NaN or infinite by 0\.0\d+ s", error.Message);
    }

    [Fact]
    public void ATransmitterThatTheModelLacksIsRefused()
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 2, new Tif());
        Assert.Contains(
            "no NMDA",
            Assert
                .Throws<InputException>(() => simulation.Connect("c", cells, cells, 1, 1, TransmitterType.Nmda))
                .Message,
            StringComparison.Ordinal
        );
    }

    private static INeuronModel Named(string name) => Models.Single(model => model.GetType().Name == name);

    /// <summary>Returns the excitation of neurons that fire and are inhibited too.</summary>
    private static SparseConnection Driven(Simulation simulation, INeuronModel model)
    {
        NeuronGroup inputs = simulation.AddNeurons("inputs", 9, new Poisson { Rate = 1000 }),
            cells = simulation.AddNeurons("cells", 9, model);
        double weight = model switch
        {
            CubaIF or IafPscDelta => 2e-3,
            IafPscExp => 8e-3,
            _ => 0.5,
        };
        OneToOne(simulation, inputs, cells, new() { Weight = weight / 10, Transmitter = TransmitterType.Gaba });
        return OneToOne(simulation, inputs, cells, new() { Weight = weight });
    }
}

using static Auryn.Net.MatrixType;

namespace SpikeNet.Tests.Matrices;

public sealed class PostsynapticTests : MatrixTest
{
    private const int Targets = 19,
        Steps = 50;
    private const double Dt = 1e-4,
        Weight = 0.01;

    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    [InlineData(32)]
    public void ExponentialModelsFollowTheirClosedForms(int bits)
    {
        double decay = Math.Exp(-Dt / 2e-3),
            approach =
                1
                - Enumerable
                    .Range(0, Steps)
                    .Aggregate(1.0, (gap, step) => gap * (1 - (Weight * Math.Pow(decay, step))));
        foreach (MatrixType type in AllTypes)
        {
            Assert.All(Respond(1, type, new ExpCurrent { Tau = 2e-3f }, bits: bits), mem =>
                Assert.Equal(Charge(2e-3), mem, 1e-6)
            );
            Assert.All(Respond(1, type, new ExpConductance { Tau = 2e-3f, ERev = -0.08f }, bits: bits), mem =>
                Assert.Equal(-0.08 * approach, mem, 1e-7)
            );
        }
    }

    [Theory]
    [InlineData(SparseGlobalGIndividualPsm)]
    [InlineData(SparseIndividualG)]
    [InlineData(DenseGlobalGIndividualPsm)]
    [InlineData(DenseIndividualG)]
    [InlineData(BitmaskGlobalGIndividualPsm)]
    public void IndividualTypesKeepVariablesPerTarget(MatrixType type)
    {
        float[] potentials = Respond(3, type, new ExpCurrent(), state => state["tau", 17] = 1e-3f);

        Assert.All(potentials, (mem, id) => Assert.Equal(Charge(id == 17 ? 1e-3 : 5e-3), mem, 1e-5));
        Assert.All(Respond(3, type, default(Integral)), mem =>
            Assert.Equal(Weight * Steps * (Steps + 1) / 2, mem, 1e-4)
        );
    }

    [Theory]
    [InlineData(SparseGlobalG)]
    [InlineData(DenseGlobalG)]
    [InlineData(BitmaskGlobalG)]
    public void GlobalTypesShareAllButTheInput(MatrixType type)
    {
        float[] potentials = Respond(3, type, new ExpCurrent(), state =>
        {
            state.Set("tau", 1e-3);
            state["input", 4] = 1;
        });

        Assert.All(potentials, (mem, id) => Assert.Equal(id == 4, Math.Abs(Charge(1e-3) - mem) > 1e-6));
        AssertRefused("Use an INDIVIDUAL_PSM", () =>
            Respond(1, type, new ExpCurrent(), state => state["tau", 0] = 1e-3f)
        );
        AssertRefused("Use an INDIVIDUAL_PSM", () =>
            Respond(1, type, new ExpCurrent(), state => state.Set("tau", Varied))
        );
        AssertRefused("Use an INDIVIDUAL_PSM", () => Respond(1, type, default(Integral)));
    }

    /// <summary>The geometric sum of a current that starts at the weight.</summary>
    private static double Charge(double tau) => Weight * (1 - Math.Exp(-Steps * Dt / tau)) / (1 - Math.Exp(-Dt / tau));

    /// <summary>The potentials some steps after one spike has arrived.</summary>
    private float[] Respond(
        int ranks,
        MatrixType type,
        IPostsynapticModel model,
        Action<StateTable>? prepare = null,
        int? bits = null
    )
    {
        string spike = Folder.Write("one.ras", "0 0\n");
        return Run(
            ranks,
            simulation =>
            {
                NeuronGroup cells = simulation.AddNeurons("cells", Targets, default(Accumulator));
                SparseConnection connection = simulation.Connect(
                    "w",
                    simulation.AddFileInput("input", 1, spike),
                    cells,
                    new()
                    {
                        Matrix = type,
                        Weight = Weight,
                        Connectivity = Connectivity.AllToAll,
                        Postsynaptic = model,
                    }
                );
                prepare?.Invoke(connection.PostsynapticState);
                simulation.Run((9 + Steps) * Dt);
                return cells.State.Gather("mem");
            },
            bits
        );
    }

    /// <summary>A model of a user's own that changes a variable.</summary>
    private readonly struct Integral : IPostsynapticModel
    {
        public void Prepare(StateLayout layout) => layout.Variable(1, "sum");

        public T Current<T, TState>(TState state, T mem)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T> => state[1] += state[0];
    }
}

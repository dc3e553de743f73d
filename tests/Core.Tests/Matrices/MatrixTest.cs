using Microsoft.Extensions.Logging;
using SpikeNet.Tests.Files;
using static Auryn.Net.MatrixType;

namespace SpikeNet.Tests.Matrices;

/// <summary>The lists of types and the small networks that the matrix tests share.</summary>
public abstract class MatrixTest : FileTest
{
    protected static MatrixType[] AllTypes { get; } = Enum.GetValues<MatrixType>();

    /// <summary>The types that can leave pairs out.</summary>
    protected static MatrixType[] SparseTypes { get; } =
    [.. AllTypes.Except([DenseGlobalG, DenseGlobalGIndividualPsm])];

    /// <summary>The types that can keep a weight per synapse.</summary>
    protected static MatrixType[] IndividualTypes { get; } = [.. AllTypes.Where(type => !type.IsGlobal())];

    protected static Initializer Varied { get; } = Initializer.Uniform(0.1, 0.5);

    /// <summary>Connects two new groups of <see cref="Accumulator"/>s.</summary>
    protected static SparseConnection Wire(
        Simulation simulation,
        int sources,
        int targets,
        ConnectionOptions options,
        Placement? placement = null
    ) =>
        simulation.Connect(
            "w",
            simulation.AddNeurons("pre", sources, default(Accumulator)),
            simulation.AddNeurons(
                "post",
                targets,
                default(Accumulator),
                new() { Placement = placement ?? Placement.RoundRobin }
            ),
            options
        );

    /// <summary>A connection between 40 and 50 neurons, ready to run.</summary>
    protected static SparseConnection Built(
        Simulation simulation,
        ConnectionOptions options,
        Placement? placement = null
    )
    {
        SparseConnection connection = Wire(simulation, 40, 50, options, placement);
        simulation.Run(0);
        return connection;
    }

    /// <summary>Compares long sequences quickly, and leaves it to xunit to describe a difference.</summary>
    protected static void AssertSame<T>(IEnumerable<T> expected, IEnumerable<T> actual, object context)
    {
        if (!expected.SequenceEqual(actual))
        {
            Assert.Fail($"{context}: {Record.Exception(() => Assert.Equal(expected, actual))?.Message}");
        }
    }

    protected static void AssertRefused(string advice, Action misuse) =>
        Assert.Contains(advice, Assert.Throws<InputException>(misuse).Message);

    /// <summary>Runs a job that writes into the scratch folder and the log.</summary>
    protected T Run<T>(int ranks, Func<Simulation, T> program, int? vectorBits = null) =>
        Jobs.Run(
            ranks,
            program,
            new()
            {
                OutputFolder = Folder.Path,
                LoggerFactory = new OneLog(Log),
                Device = vectorBits is int bits ? new CpuDevice(bits) : new CpuDevice(),
            }
        );

    /// <summary>Never fires, and keeps the sum of its inputs and currents in <c>mem</c>.</summary>
    private protected readonly struct Accumulator : INeuronModel
    {
        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, layout.ExcitatoryInput = "mem");
            layout.CurrentToVoltage = 1;
        }

        public Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T> => state[0] > float.MaxValue;
    }

    /// <summary>A snippet that builds each row in one call.</summary>
    private protected sealed class Snippet(Action<RowBuilder> build, bool ends = true) : ConnectivitySnippet<bool>
    {
        protected override bool StartRow() => ends;

        protected override void Build(ref bool state, RowBuilder row)
        {
            build(row);
            if (state)
            {
                row.EndRow();
            }
        }
    }

    private sealed class OneLog(ILogger log) : ILoggerFactory
    {
        public ILogger CreateLogger(string categoryName) => log;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() { }
    }
}

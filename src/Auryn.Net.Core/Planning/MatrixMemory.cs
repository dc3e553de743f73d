namespace Auryn.Net;

/// <summary>Predicts the bytes that one rank's share of a connection's synapses takes.</summary>
internal static class MatrixMemory
{
    /// <summary>The bytes for <paramref name="count"/> synapses onto this many targets.</summary>
    public static double Bytes(SparseConnection connection, int targets, double count, Device device)
    {
        MatrixType type = TypeOf(connection, targets, count);
        double rows = connection.Source.Size;
        double arrays = ArrayBytes(connection, type, targets, count);
        double learning = LearningBytes(connection, type, targets, count, device);
        double dynamic = arrays + (count * sizeof(int)) + (8 * rows) + (64.0 * targets);
        double storage = type switch
        {
            _ when type.IsBitmask() || type.IsDense() => arrays,
            MatrixType.Dynamic => dynamic,
            MatrixType.Sparse => dynamic + arrays + learning,
            _ => arrays + learning,
        };

        // Every storage is built from a count per row, which compressed rows keep as their offsets.
        bool isPacked =
            device is CpuDevice
            && type is MatrixType.SimpleMatrix or MatrixType.ComplexMatrix
            && count <= PackedRows.MostSynapses(connection.Source.Size);
        double offsets = isPacked ? PackedRows.Bytes(rows, count) : rows * sizeof(long);
        return offsets + storage + DelayBytes(connection, count, device);
    }

    /// <summary>The bytes of the arrays that a GPU is given.</summary>
    public static double OnDevice(SparseConnection connection, int targets, double count)
    {
        MatrixType type = TypeOf(connection, targets, count);
        double arrays = ArrayBytes(connection, type, targets, count);
        if (type.IsBitmask() || type.IsDense())
        {
            return arrays;
        }

        int delays = connection.Delays.EstimateDistinct();
        double rows = (double)connection.Source.Size * delays;
        int perRow =
            delays > 1 || type == MatrixType.Dynamic ? sizeof(long) + sizeof(int)
            : type.IsRagged() ? 0
            : sizeof(long);
        double columns = ColumnIndexBytes(rows, targets, count) + (sizeof(long) * (double)targets);
        return arrays + (rows * perRow) + (connection.IsLearning ? columns : 0);
    }

    public static MatrixType TypeOf(SparseConnection connection, int targets, double count) =>
        connection.Store.Builder.Choose(targets, count, !connection.Store.Connectivity.MayRepeatPairs);

    /// <summary>The bits or columns, and the states, without the offsets of the rows.</summary>
    private static double ArrayBytes(SparseConnection connection, MatrixType type, int targets, double count)
    {
        MatrixBuilder builder = connection.Store.Builder;
        Connectivity connectivity = connection.Store.Connectivity;
        double rows = connection.Source.Size;
        double bits = rows * ((BitRows.WordsFor(targets) * sizeof(uint)) + sizeof(int));
        bool sharesWeight =
            type.IsGlobal() || (type == MatrixType.SimpleMatrix && builder.States == 0 && !connectivity.HasWeights);
        double states = sharesWeight ? 0 : sizeof(float) * Math.Max(1, builder.States);
        double perSynapse = SparseMatrix.IndexBytes(targets) + states;
        return type switch
        {
            _ when type.IsBitmask() => bits,
            _ when type.IsDense() => type.IsGlobal() ? 0 : bits + (rows * DenseMatrix.PitchFor(targets) * states),
            _ when type.IsRagged() => rows * (sizeof(int) + (RaggedPitch(connection, targets, count) * perSynapse)),
            _ => count * perSynapse,
        };
    }

    /// <summary>A rank that holds all targets reserves the declared limit.</summary>
    private static double RaggedPitch(SparseConnection connection, int targets, double count)
    {
        MatrixBuilder builder = connection.Store.Builder;
        int? limit = builder.Limits.Row ?? connection.Store.Connectivity.Limits(builder.Wiring).Row;
        return (targets == connection.Target.Size ? limit : null) ?? LongestRow(connection.Source.Size, targets, count);
    }

    private static double ColumnIndexBytes(double rows, int targets, double count)
    {
        int longest = (int)Math.Min(LongestRow(rows, targets, count), int.MaxValue);
        return count * ColumnIndex.EntryBytes((int)rows, longest);
    }

    /// <summary>The pieces of the rows and, for a rule or a GPU, a row with its traces for each delay.</summary>
    private static double DelayBytes(SparseConnection connection, double count, Device device)
    {
        double rows = connection.Source.Size;
        int delays = connection.Delays.EstimateDistinct();
        if (delays == 1)
        {
            return 0;
        }

        double pieces = rows * delays * (1 - Math.Exp(-count / (rows * delays)));
        double index = (rows * Unsafe.SizeOf<DelayedRow>()) + (pieces * Unsafe.SizeOf<DelayPiece>());
        int perRow =
            sizeof(long) + sizeof(int) + (sizeof(float) * (connection.Plasticity?.Layout.PreTraces.Count ?? 0));
        return connection.Plasticity is null && device is CpuDevice ? index : index + (rows * delays * perRow);
    }

    /// <summary>The longest of many binomial rows.</summary>
    private static double LongestRow(double rows, int targets, double count)
    {
        double mean = count / rows;
        double emptiness = Math.Max(0, 1 - (mean / Math.Max(targets, 1)));
        return Math.Ceiling(mean + Math.Sqrt(2 * mean * emptiness * Math.Log(rows)));
    }

    /// <summary>
    /// A post spike finds its synapses through an index of the columns, unless it is logged until their rows are next
    /// needed.
    /// </summary>
    private static double LearningBytes(
        SparseConnection connection,
        MatrixType type,
        int targets,
        double count,
        Device device
    )
    {
        if (connection.Plasticity is not { UpdatesColumns: true } plasticity)
        {
            return 0;
        }

        int rows = connection.Source.Size;
        if (
            device is CpuDevice
            && connection.Delays is { AreDrawn: false, AreSeveral: false }
            && DeferredLearning.Suits(plasticity, type, rows, count)
        )
        {
            return DeferredLearning.Bytes(plasticity.Layout, rows, targets);
        }

        return ColumnIndexBytes(rows, targets, count) + (16.0 * targets);
    }
}

using Auryn.Net;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

/// <summary>
/// A matrix that stays on disk and is streamed as often as a command needs. Only the first pass warns.
/// </summary>
internal sealed class Matrix(
    string name,
    int rows,
    int columns,
    string[] files,
    Func<int, ILogger, IBatchReader<MatrixEntry>> openPart,
    ILogger log
)
{
    private bool[]? rowsAscend;

    public string Name => name;

    public int Rows => rows;

    public int Columns => columns;

    public IReadOnlyList<string> Files => files;

    /// <summary>The same synapses with their delays in seconds, if they have any.</summary>
    public Matrix? Delays { get; set; }

    /// <summary>The names that an edge list gave the cells, by id.</summary>
    public IReadOnlyList<string>? CellNames { get; private set; }

    public static Matrix Of(WmatSet set, ILogger log) =>
        new(
            set.Name ?? Path.GetFileName(set.PathOf(0)),
            set.Rows,
            set.Columns,
            [.. Enumerable.Range(0, set.Parts).Select(set.PathOf)],
            set.OpenPart,
            log
        );

    public static Matrix Of(EdgeList list, ILogger log)
    {
        Matrix Over(EdgeList values) =>
            new(Path.GetFileName(list.Path), list.Rows, list.Columns, [list.Path], values.OpenPart, log);

        Matrix weights = Over(list);
        weights.Delays = list.HasDelays ? Over(list.OfDelays()) : null;
        weights.CellNames = list.Names;
        return weights;
    }

    public Matrix Transposed()
    {
        Matrix transposed = Changed(columns, rows, entry => new(entry.Column, entry.Row, entry.Value));
        transposed.Delays = Delays?.Transposed();
        return transposed;
    }

    public Matrix WithWeights(Func<MatrixEntry, float> weight) =>
        Changed(rows, columns, entry => entry with { Value = weight(entry) });

    /// <summary>Streams every entry in file order, with the number of its file.</summary>
    public void Scan(Action<int, ReadOnlySpan<MatrixEntry>> batch)
    {
        bool[] ascend = new bool[files.Length];
        for (int part = 0; part < files.Length; part++)
        {
            var order = new OrderCheck<MatrixEntry, RowMajor>();
            openPart(part, rowsAscend is null ? log : NullLogger.Instance)
                .Drain(entries =>
                {
                    order.Add(entries);
                    batch(part, entries);
                });
            ascend[part] = order.Ascends;
        }

        rowsAscend = ascend;
    }

    /// <summary>Gives one row that has entries per batch, sorted by column.</summary>
    public IBatchReader<MatrixEntry> OpenRows()
    {
        if (rowsAscend is null)
        {
            Scan((_, _) => { });
        }

        var merge = new SortedMerge<MatrixEntry, RowMajor>();
        for (int part = 0; part < files.Length; part++)
        {
            merge.Add(openPart(part, NullLogger.Instance), rowsAscend![part]);
        }

        return merge;
    }

    /// <summary>Streams the rows, notes repeated pairs, and returns how many entries repeat one.</summary>
    public long ScanRows(Action<ReadOnlySpan<MatrixEntry>> row)
    {
        long repeats = 0;
        MatrixEntry example = default;
        OpenRows()
            .Drain(entries =>
            {
                for (int i = 1; i < entries.Length; i++)
                {
                    if (entries[i].Column == entries[i - 1].Column && repeats++ == 0)
                    {
                        example = entries[i];
                    }
                }

                row(entries);
            });
        if (repeats > 0)
        {
            string note =
                $"note: {files[0]}: a pair is repeated in {repeats} of the entries, "
                + $"first from neuron {example.Row} to neuron {example.Column}. "
                + "Each entry is a synapse of its own.";
            log.Note(note);
        }

        return repeats;
    }

    private Matrix Changed(int newRows, int newColumns, Func<MatrixEntry, MatrixEntry> change) =>
        new(
            name,
            newRows,
            newColumns,
            files,
            (part, warnings) => new ChangedEntries(openPart(part, warnings), change),
            log
        )
        {
            Delays = Delays,
            CellNames = CellNames,
        };

    private readonly struct RowMajor : IRecordOrder<MatrixEntry>
    {
        public static long Group(MatrixEntry record) => record.Row;

        // A repeated pair keeps its order, by which the files of further states are matched to the weights.
        public static int Place(MatrixEntry record) => record.Column;
    }

    private sealed class ChangedEntries(IBatchReader<MatrixEntry> source, Func<MatrixEntry, MatrixEntry> change)
        : IBatchReader<MatrixEntry>
    {
        private MatrixEntry[] batch = [];

        public ReadOnlySpan<MatrixEntry> Read()
        {
            ReadOnlySpan<MatrixEntry> entries = source.Read();
            Array.Resize(ref batch, Math.Max(batch.Length, entries.Length));
            for (int i = 0; i < entries.Length; i++)
            {
                batch[i] = change(entries[i]);
            }

            return batch.AsSpan(0, entries.Length);
        }

        public void Dispose() => source.Dispose();
    }
}

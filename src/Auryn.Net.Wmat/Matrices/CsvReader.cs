using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Wmat;

/// <summary>Streams <c>pre,post,weight</c> rows whose ids count from <paramref name="firstId"/>.</summary>
internal sealed class CsvReader(string path, int firstId, int? rows, int? columns) : IBatchReader<MatrixEntry>
{
    private readonly TableReader table = new(
        LineReader.Open(path),
        ColumnNames.Pre,
        ColumnNames.Post,
        ColumnNames.Weight
    );
    private readonly MatrixEntry[] batch = new MatrixEntry[512];

    public static bool IsCsv(string path) => RankFiles.ExtensionOf(path) is ".csv" or ".tsv";

    /// <summary>A size that is not given is the smallest that holds every id.</summary>
    public static Matrix Open(string path, int firstId, int? rows, int? columns, ILogger log)
    {
        if (rows is null || columns is null)
        {
            int lastRow = -1;
            int lastColumn = -1;
            new CsvReader(path, firstId, rows, columns).Drain(entries =>
            {
                foreach (MatrixEntry entry in entries)
                {
                    lastRow = Math.Max(lastRow, entry.Row);
                    lastColumn = Math.Max(lastColumn, entry.Column);
                }
            });
            if (lastRow < 0)
            {
                throw new InputException(
                    path,
                    0,
                    "the file holds no rows of 'pre,post,weight'. "
                        + "For an empty matrix, give 'wmat convert' --rows and --cols."
                );
            }

            rows ??= lastRow + 1;
            columns ??= lastColumn + 1;
            string note =
                $"note: {path}: ids from {firstId} give a size of {rows} x {columns}. "
                + "'wmat convert' takes --rows, --cols and --one-based.";
            log.Note(note);
        }

        return new(
            Path.GetFileName(path),
            rows.Value,
            columns.Value,
            [path],
            (_, _) => new CsvReader(path, firstId, rows, columns),
            log
        );
    }

    public ReadOnlySpan<MatrixEntry> Read()
    {
        if (table.Lines.SizeBound is null)
        {
            throw InputStream.PipeError(path);
        }

        int count = 0;
        while (count < batch.Length && table.TryRead(out Fields row))
        {
            batch[count++] = new(
                Index(row.Id("a presynaptic id"), rows),
                Index(row.Id("a postsynaptic id"), columns),
                row.Single("a weight")
            );
            row.End("pre,post,weight");
        }

        return batch.AsSpan(0, count);
    }

    public void Dispose() => table.Dispose();

    private int Index(int id, int? size) =>
        id < firstId ? throw table.Lines.Error("found id 0, so the ids are 0-based. Leave out --one-based.")
        : id - firstId >= size
            ? throw table.Lines.Error($"id {id} is out of range: expected {firstId} to {size - 1 + firstId}.")
        : id - firstId;
}

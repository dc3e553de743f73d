using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Wmat;

/// <summary>Writes a matrix in row-major order. Nothing is replaced until every file is on the disk.</summary>
internal static class MatrixOutput
{
    /// <summary>
    /// Writes one file, CSV or wmat by its extension, or with <paramref name="ranks"/> a per-rank set.
    /// </summary>
    public static void Write(Matrix matrix, string path, int? ranks, ILogger log, int firstCsvId = 0)
    {
        if (!CsvReader.IsCsv(path))
        {
            WriteWmat(
                matrix,
                ranks is int count
                    ? [.. Enumerable.Range(0, count).Select(rank => RankFiles.PathOf(path, rank))]
                    : [path]
            );
        }
        else if (ranks is null)
        {
            WriteCsv(matrix, path, firstCsvId);
        }
        else
        {
            throw new InputException(path, 0, "a per-rank set is written as wmat, not as CSV.");
        }

        if (ranks is not null)
        {
            RankFiles.RemoveFrom(path, ranks.Value);
        }

        if (File.Exists(path) && RankFiles.Find(path).Count > 0)
        {
            log.Warn($"{path} now names both a file and a per-rank set. Move one of them before loading it.");
        }
    }

    private static void WriteCsv(Matrix matrix, string path, int firstId)
    {
        bool tabs = RankFiles.ExtensionOf(path) == ".tsv";
        using var file = new AtomicFile(path);
        file.Stream.Write(tabs ? "pre\tpost\tweight\n"u8 : "pre,post,weight\n"u8);
        var lines = new EntryFormatter(file.Stream, tabs ? '\t' : ',', firstId);
        matrix.ScanRows(row =>
        {
            foreach ((int pre, int post, float weight) in row)
            {
                lines.Write(pre, post, weight);
            }
        });
        lines.Drain();
        file.Commit();
    }

    private static void WriteWmat(Matrix matrix, string[] paths)
    {
        long[] counts = new long[paths.Length];
        ulong saveId = 0;
        matrix.Scan(
            (_, entries) =>
            {
                foreach ((int pre, int post, float weight) in entries)
                {
                    counts[post % paths.Length]++;
                    saveId += WmatHeader.Hash(pre, post, weight);
                }
            }
        );

        List<WmatWriter> writers = [];
        try
        {
            int bufferSize = Math.Max(1 << 10, (1 << 18) / paths.Length);
            foreach ((int part, string path) in paths.Index())
            {
                var header = new WmatHeader(
                    matrix.Name,
                    matrix.Rows,
                    matrix.Columns,
                    counts[part],
                    saveId,
                    part,
                    paths.Length
                );
                writers.Add(new WmatWriter(path, header, bufferSize));
            }

            matrix.ScanRows(row =>
            {
                foreach ((int pre, int post, float weight) in row)
                {
                    writers[post % paths.Length].Write(pre, post, weight);
                }
            });
            writers.ForEach(writer => writer.Finish());
            writers.ForEach(writer => writer.Commit());
        }
        finally
        {
            writers.ForEach(writer => writer.Dispose());
        }
    }
}

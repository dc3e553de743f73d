using System.Text;
using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Wmat;

/// <summary>
/// Writes a matrix in row-major order, with its delays and its cells' names. All files are replaced, or none.
/// </summary>
internal sealed class MatrixOutput : IDisposable
{
    public const string DelayLabel = "delay";

    private readonly List<AtomicFile> files = [];

    /// <summary>
    /// Writes one file, CSV or wmat by its extension, or with <paramref name="ranks"/> a per-rank set.
    /// </summary>
    public static void Write(Matrix matrix, string path, int? ranks, ILogger log, int firstCsvId = 0)
    {
        bool isCsv = EdgeList.IsCsv(path);
        if (isCsv && ranks is not null)
        {
            throw new InputException(path, 0, "a per-rank set is written as wmat, not as CSV.");
        }

        RequireSameSynapses(matrix);
        using var output = new MatrixOutput();
        string delayPath = RankFiles.WithLabel(path, DelayLabel);
        List<string> written = [path];
        if (isCsv)
        {
            CsvOutput.Write(matrix, output.Create(path), path, firstCsvId);
        }
        else
        {
            output.WriteWmat(matrix, path, ranks);
            if (matrix.Delays is { } delays)
            {
                output.WriteWmat(delays, delayPath, ranks);
                written.Add(delayPath);
            }
        }

        string namesPath = Path.ChangeExtension(RankFiles.IsGzip(path) ? path[..^3] : path, ".names.csv");
        if (matrix.CellNames is { } names)
        {
            output.WriteNames(names, namesPath, isCsv ? firstCsvId : 0);
        }

        AtomicFile.CommitAll(output.files);
        written.ForEach(file => ClearUpAfter(file, ranks, log));
        if (!isCsv && matrix.Delays is null && RankFiles.Exists(delayPath))
        {
            log.Warn($"{delayPath} is of an earlier matrix, but would be loaded with {path}. Remove it.");
        }

        if (matrix.CellNames is not null)
        {
            string note = $"note: {namesPath} lists the cells' ids and names.";
            log.Note(note);
        }
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static void RequireSameSynapses(Matrix matrix)
    {
        if (matrix.Delays is { } delays && HashOfPairs(matrix) != HashOfPairs(delays))
        {
            throw new InputException(
                delays.Files[0],
                0,
                $"its synapses differ from those of {Path.GetFileName(matrix.Files[0])}, so it is from another save. "
                    + "Remove or replace it."
            );
        }
    }

    private static ulong HashOfPairs(Matrix matrix)
    {
        ulong sum = 0;
        matrix.Scan(
            (_, entries) =>
            {
                foreach (MatrixEntry entry in entries)
                {
                    sum += WmatHeader.Hash(entry.Row, entry.Column, 0);
                }
            }
        );
        return sum;
    }

    private static void ClearUpAfter(string path, int? ranks, ILogger log)
    {
        if (ranks is not null)
        {
            RankFiles.RemoveFrom(path, ranks.Value);
        }

        if (File.Exists(path) && RankFiles.Find(path).Count > 0)
        {
            log.Warn($"{path} now names both a file and a per-rank set. Move one of them before loading it.");
        }
    }

    private Stream Create(string path)
    {
        files.Add(new(path));
        return files[^1].Stream;
    }

    private void WriteNames(IReadOnlyList<string> names, string path, int firstId)
    {
        Stream stream = Create(path);
        stream.Write("id,name\n"u8);
        foreach ((int id, string name) in names.Index())
        {
            string cell = name.AsSpan().ContainsAny(",;\"") ? $"\"{name.Replace("\"", "\"\"")}\"" : name;
            stream.Write(Encoding.UTF8.GetBytes($"{id + firstId},{cell}\n"));
        }
    }

    private void WriteWmat(Matrix matrix, string path, int? ranks)
    {
        int parts = ranks ?? 1;
        long[] counts = new long[parts];
        ulong saveId = 0;
        matrix.Scan(
            (_, entries) =>
            {
                foreach ((int pre, int post, float weight) in entries)
                {
                    counts[post % parts]++;
                    saveId += WmatHeader.Hash(pre, post, weight);
                }
            }
        );

        List<WmatWriter> writers = [];
        int bufferSize = Math.Max(1 << 10, (1 << 18) / parts);
        for (int part = 0; part < parts; part++)
        {
            var header = new WmatHeader(matrix.Name, matrix.Rows, matrix.Columns, counts[part], saveId, part, parts);
            writers.Add(new(ranks is null ? path : RankFiles.PathOf(path, part), header, bufferSize));
            files.Add(writers[part].File);
        }

        matrix.ScanRows(row =>
        {
            foreach ((int pre, int post, float weight) in row)
            {
                writers[post % parts].Write(pre, post, weight);
            }
        });
        writers.ForEach(writer => writer.Finish());
    }
}

namespace Auryn.Net;

/// <summary>A matrix on disk as rows of pre, post, weight and perhaps delay: CSV, TSV or PyNN's lists.</summary>
internal sealed class EdgeList : IMatrixFiles
{
    private readonly EdgeListOptions options;

    private EdgeList(string path, EdgeListOptions options)
    {
        Path = path;
        this.options = options;
    }

    public string Path { get; }

    public int Rows => options.Rows!.Value;

    public int Columns => options.Columns!.Value;

    public long Count { get; private init; }

    public int Parts => 1;

    public double DeclaredSynapses => Count;

    public bool HasDelays { get; private init; }

    /// <summary>The cells in order of appearance, which gives them their ids, or null if the file has ids.</summary>
    public IReadOnlyList<string>? Names { get; private init; }

    public static bool IsCsv(string path) => RankFiles.ExtensionOf(path) is ".csv" or ".tsv";

    /// <summary>Any other file needs a header, or the size line of a matrix could pass for a synapse.</summary>
    public static bool IsEdgeList(string path)
    {
        if (IsCsv(path) || RankFiles.ExtensionOf(path) is ".wmat" or ".mtx" || !File.Exists(path))
        {
            return IsCsv(path);
        }

        using (var lines = LineReader.Open(path))
        {
            if (lines.SizeBound is null)
            {
                throw InputStream.PipeError(path);
            }

            if (lines.TryRead(out ReadOnlySpan<byte> first) && first.TrimStart(" \t"u8) is [(byte)'%', ..])
            {
                return false;
            }
        }

        using TableReader table = EdgeReader.OpenTable(path);
        return table.Header is { NamesEnough: true };
    }

    /// <summary>Whether the file is an edge list with a column of delays. Only its head is read.</summary>
    public static bool ListsDelays(string path)
    {
        if (!IsEdgeList(path))
        {
            return false;
        }

        using TableReader table = EdgeReader.OpenTable(path);
        return table.Has(TableColumn.Delay);
    }

    /// <summary>Reads the file once, to check and measure it.</summary>
    public static EdgeList Open(string path, EdgeListOptions options, ILogger log)
    {
        int rows = 0;
        int columns = 0;
        long count = 0;
        var reader = new EdgeReader(path, options);
        reader.Drain(entries =>
        {
            count += entries.Length;
            foreach (MatrixEntry entry in entries)
            {
                rows = Math.Max(rows, entry.Row + 1);
                columns = Math.Max(columns, entry.Column + 1);
            }
        });
        reader.Explain(log);

        EdgeListOptions sized = options with
        {
            Rows = options.Rows ?? reader.Names?.Count ?? rows,
            Columns = options.Columns ?? reader.Names?.Count ?? columns,
        };
        return new(path, sized)
        {
            Count = count,
            HasDelays = reader.HasDelays,
            Names = reader.Names?.Keys,
        };
    }

    public IBatchReader<MatrixEntry> OpenPart(int part, ILogger warnings) => new EdgeReader(Path, options);

    /// <summary>The same synapses in the same order, each with its delay in seconds.</summary>
    public EdgeList OfDelays() => new(Path, options with { GivesDelays = true }) { Count = Count };
}

using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

/// <summary>A command whose first argument is a matrix: a MatrixMarket file, a per-rank set or an edge list.</summary>
internal sealed class MatrixCommand : Command
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A wmat, MatrixMarket, CSV or PyNN file, or the name of a per-rank set.",
    };
    private readonly Option<bool> acceptWrongCount = new("--accept-wrong-count")
    {
        Description = "Take a file with more or fewer entries than it declares.",
    };
    private readonly ILogger log;

    public MatrixCommand(string name, string description, ILogger log)
        : base(name, description)
    {
        this.log = log;
        Add(file);
        Add(acceptWrongCount);
    }

    public static Option<string> OutputOption(string description) =>
        new("--output", "-o")
        {
            Description = description,
            HelpName = "OUT",
            Required = true,
        };

    public static NumberOption<int> RanksOption(string description) =>
        new("--ranks", description, least: 1, most: 100_000);

    public string PathIn(ParseResult call) => call.GetRequiredValue(file);

    public WmatSet OpenSet(ParseResult call, string? path = null) =>
        WmatSet.Open(path ?? PathIn(call), log, call.GetValue(acceptWrongCount));

    public Matrix Open(ParseResult call, string? path = null, EdgeListOptions? options = null)
    {
        path ??= PathIn(call);
        options ??= new();
        if (EdgeList.IsEdgeList(path))
        {
            return OpenEdgeList(path, options);
        }

        WmatSet set = OpenSet(call, path);
        RequireSize(set, options.Rows ?? set.Rows, options.Columns ?? set.Columns);
        var matrix = Matrix.Of(set, log);
        string delayPath = RankFiles.Beside(path, MatrixOutput.DelayLabel);
        if (RankFiles.Exists(delayPath.Replace(".*.", ".")))
        {
            WmatSet delays = OpenSet(call, delayPath);
            RequireSize(delays, set.Rows, set.Columns);
            matrix.Delays = Matrix.Of(delays, log);
        }

        return matrix;
    }

    private static void RequireSize(WmatSet set, int rows, int columns)
    {
        if (set.Rows != rows || set.Columns != columns)
        {
            throw new InputException(
                set.PathOf(0),
                set.SizeLine,
                $"the size is {set.Rows} x {set.Columns}, but {rows} x {columns} was expected."
            );
        }
    }

    private Matrix OpenEdgeList(string path, EdgeListOptions options)
    {
        var list = EdgeList.Open(path, options, log);
        bool isSized = options is { Rows: not null, Columns: not null };
        if (list.Count == 0 && !isSized)
        {
            throw new InputException(
                path,
                0,
                "the file holds no rows of 'pre,post,weight'. "
                    + "For an empty matrix, give 'wmat convert' --rows and --cols."
            );
        }

        if (list.Names is not null || !isSized)
        {
            string note = list.Names is { } names
                ? $"note: {path}: its {names.Count} named cells are numbered in order of appearance."
                : $"note: {path}: ids from {options.FirstId} give a size of {list.Rows} x {list.Columns}. "
                    + "'wmat convert' takes --rows, --cols and --one-based.";
            log.Note(note);
        }

        return Matrix.Of(list, log);
    }
}

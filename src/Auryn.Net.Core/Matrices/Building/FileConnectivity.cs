using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging.Abstractions;

namespace Auryn.Net;

internal sealed partial class FileConnectivity(string path, bool acceptWrongCount) : Connectivity
{
    /// <summary>The delays of <c>ee.wmat</c> are in <c>ee.delay.wmat</c>.</summary>
    public const string DelayLabel = "delay";

    public string FileName => path;

    internal override bool HasWeights => true;

    /// <summary>Whether the values are an edge list's delays in seconds, in place of its weights.</summary>
    public bool ReadsDelayColumn { get; init; }

    /// <summary>Where a state is saved: the weights in <c>ee.wmat</c>, the next in <c>ee.state1.wmat</c>.</summary>
    public static string PathOfState(string path, int state) =>
        state == 0 ? path : RankFiles.WithLabel(path, $"state{state}");

    /// <summary>The same synapses with their delays in seconds for weights, if there are any.</summary>
    public FileConnectivity? FindDelays()
    {
        if (EdgeList.IsEdgeList(path) && EdgeList.ListsDelays(path))
        {
            return new(path, acceptWrongCount) { ReadsDelayColumn = true };
        }

        string beside = RankFiles.Beside(path, DelayLabel);
        return RankFiles.Exists(beside.Replace(".*.", ".")) ? new(beside, acceptWrongCount) : null;
    }

    /// <summary>
    /// Loads the states that were saved beside the weights: by their names, if the rule gives some, and else by their
    /// numbers. Returns whether that leaves none to be started.
    /// </summary>
    public bool ReadFurtherStates(
        ComplexMatrix matrix,
        Wiring wiring,
        string[] names,
        Func<FileConnectivity, ListedSynapses> read
    )
    {
        IEnumerable<string?> numbered = Enumerable
            .InfiniteSequence(1, 1)
            .Select(FindState)
            .TakeWhile(file => file is not null);
        string?[] files = [.. names.Length > 0 ? names.Select(name => VariableFiles.Find(path, name)) : numbered];
        foreach ((int index, string? file) in files.Index())
        {
            if (file is not null && !matrix.TryFill(index + 1, read(new(file, acceptWrongCount)), wiring))
            {
                throw new InputException(
                    file,
                    0,
                    $"its synapses differ from those of {Path.GetFileName(path)}, so it is from another save. "
                        + "Remove or replace it."
                );
            }
        }

        return files.Length > 0 && !files.Contains(null);
    }

    internal override double ExpectedSynapses(Wiring wiring) =>
        Open(wiring, NullLogger.Instance, null).DeclaredSynapses;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        IMatrixFiles set = Open(wiring, NullLogger.Instance, null);
        for (int part = 0; part < set.Parts; part++)
        {
            set.OpenPart(part, NullLogger.Instance)
                .Drain(batch =>
                {
                    foreach (MatrixEntry entry in batch)
                    {
                        sink.AddIfOwn(wiring.Targets, entry.Row, entry.Column, entry.Value);
                    }
                });
        }
    }

    [GeneratedRegex(@"\.(\*|\d+)(\.state\d+)(?=[^/\\]*$)")]
    private static partial Regex RankBeforeState();

    /// <summary>
    /// A rank or a star in the name comes last: the next state of <c>ee.0.wmat</c> is <c>ee.state1.0.wmat</c>.
    /// </summary>
    private string? FindState(int state)
    {
        string plain = PathOfState(path, state);
        if (RankFiles.Exists(plain))
        {
            return plain;
        }

        string ranked = RankBeforeState().Replace(plain, "$2.$1");
        return RankFiles.Exists(ranked.Replace(".*.", ".")) ? ranked : null;
    }

    /// <summary>Finds the files. With <paramref name="onlyPart"/>, other parts are checked only when read.</summary>
    public IMatrixFiles Open(Wiring wiring, ILogger log, int? onlyPart) =>
        EdgeList.IsEdgeList(path) ? OpenEdgeList(wiring, log) : OpenSet(wiring, log, onlyPart);

    private EdgeList OpenEdgeList(Wiring wiring, ILogger log)
    {
        var options = new EdgeListOptions(Rows: wiring.Sources, Columns: wiring.Targets.Size)
        {
            GivesDelays = ReadsDelayColumn,
        };
        var list = EdgeList.Open(path, options, log);
        if (list.Names is not null)
        {
            throw new InputException(
                path,
                0,
                "its cells have names, not ids. 'wmat convert' numbers them, and writes which is which."
            );
        }

        if (list.Count == 0)
        {
            log.Warn($"{path}: the file holds no synapses.");
        }

        return list;
    }

    private WmatSet OpenSet(Wiring wiring, ILogger log, int? onlyPart)
    {
        var set = WmatSet.Open(path, log, acceptWrongCount, onlyPart);
        int rows = wiring.Sources;
        int columns = wiring.Targets.Size;
        if (set.Rows == rows && set.Columns == columns)
        {
            return set;
        }

        bool looksTransposed = set.Columns == rows && set.Rows == columns;
        string advice = looksTransposed ? " It looks transposed; 'wmat convert --transpose' turns it round." : "";
        throw new InputException(
            set.PathOf(0),
            set.SizeLine,
            $"The matrix is {set.Rows} x {set.Columns}, but the groups need {rows} x {columns} "
                + $"(rows are presynaptic).{advice}"
        );
    }
}

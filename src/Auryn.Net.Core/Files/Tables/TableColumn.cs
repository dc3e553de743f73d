using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>A column that a reader looks for, and the words by which a header may name it.</summary>
/// <param name="names">Messages use the first.</param>
internal sealed partial class TableColumn(params string[] names)
{
    // Words that say nothing against a column: source_node_id is the source, but source_type may not be.
    private static readonly string[] Fillers =
    [
        "id",
        "ids",
        "idx",
        "index",
        "node",
        "neuron",
        "cell",
        "root",
        "spike",
        "syn",
        "s",
        "ms",
    ];

    public static TableColumn Time { get; } =
        new("time", "times", "t", "spiketime", "spiketimes", "seconds", "timestamp", "timestamps");

    public static TableColumn Id { get; } =
        new(
            "id",
            "ids",
            "i",
            "neuron",
            "neurons",
            "neuronid",
            "cell",
            "unit",
            "sender",
            "senders",
            "gid",
            "gids",
            "node"
        );

    public static TableColumn Population { get; } = new("population") { IsExtra = true };

    public static TableColumn Gamma { get; } = new("gamma", "weight", "strength", "value") { HasDefault = true };

    public static TableColumn Pre { get; } =
        new("pre", "presynaptic", "source", "sources", "src", "origin", "from", "row", "i");

    public static TableColumn Post { get; } =
        new("post", "postsynaptic", "target", "targets", "dst", "destination", "to", "col", "column", "j");

    public static TableColumn Weight { get; } = new("weight", "weights", "w", "value") { HasDefault = true };

    public static TableColumn Delay { get; } = new("delay", "delays") { IsExtra = true };

    public string Name => names[0];

    /// <summary>Whether a table has the column only if its header names it.</summary>
    public bool IsExtra { get; private init; }

    /// <summary>Whether a table can do without the column.</summary>
    public bool HasDefault { get; private init; }

    /// <summary>The words of a heading in lower case: spikeTime_ms has three.</summary>
    public static string[] WordsOf(string heading) =>
        [.. Word().Matches(heading).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>How surely a heading names this column, from 0 for not at all to 3.</summary>
    public int Fit(string heading)
    {
        string[] words = WordsOf(heading);
        string start = string.Concat(heading.TakeWhile(char.IsLetter)).ToLowerInvariant();
        bool isNamed = words.Any(names.Contains);
        if (isNamed && words.All(word => names.Contains(word) || Fillers.Contains(word)))
        {
            // Any table may have a spike_id or a node_index beside the column that is meant.
            return names.Contains(start) ? 3 : 2;
        }

        return names.Contains(start) ? 2
            : isNamed && !IsExtra ? 1
            : 0;
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll}{2})s?")]
    private static partial Regex Word();
}

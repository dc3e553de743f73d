namespace Auryn.Net;

/// <summary>The words with which a header row may begin a column's name. Messages use the first.</summary>
internal static class ColumnNames
{
    public static string[] Time => ["time", "times", "t", "spiketime", "seconds"];

    public static string[] Id => ["id", "ids", "i", "neuron", "neuronid", "cell", "unit", "sender", "senders", "gid"];

    public static string[] Gamma => ["gamma", "weight", "strength", "value"];

    public static string[] Pre => ["pre", "presynaptic", "source", "src", "from", "row", "i"];

    public static string[] Post => ["post", "postsynaptic", "target", "dst", "to", "col", "column", "j"];

    public static string[] Weight => ["weight", "weights", "w", "value"];
}

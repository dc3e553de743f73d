using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>
/// The names in a checkpoint. Its folder holds a manifest, with all that ranks have in common, and a subfolder
/// with one file per rank. Replacing the manifest is what makes a new checkpoint count.
/// </summary>
internal static partial class CheckpointLayout
{
    public const string Head = "head";
    public const string Model = "model";
    public const string Generation = "generation";
    public const string Delays = "delays";
    public const string Monitors = "monitors";
    public const string Recordings = "recordings";

    /// <summary>Present only if the last run was no whole number of steps.</summary>
    public const string RunRemainder = "run remainder";

    public static string Manifest(string folder) => Path.Combine(folder, "checkpoint.msgpack");

    public static string RankFile(string folder, string generation, int rank) =>
        Path.Combine(folder, generation, $"rank.{rank}.msgpack");

    public static string GroupKey(int group, string what) => $"group/{group}/{what}";

    public static string ConnectionKey(int connection, string what) => $"connection/{connection}/{what}";

    [GeneratedRegex("^step-[0-9]+-[0-9a-f]{32}$")]
    public static partial Regex GenerationName();
}

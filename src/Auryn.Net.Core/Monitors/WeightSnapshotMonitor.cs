using System.Globalization;
using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>Saves a connection at intervals: at 2.5 s, <c>ee.wmat</c> becomes the set <c>ee.t2.5s.wmat</c>.</summary>
/// <param name="connection">The connection.</param>
/// <param name="file">The name, without a time or a rank.</param>
/// <param name="interval">The seconds between snapshots.</param>
public sealed class WeightSnapshotMonitor(SparseConnection connection, string file, double interval)
    : NetworkMonitor(interval: interval)
{
    internal override string Label => $"{base.Label} {file}";

    /// <summary>The files of snapshots that lie ahead of the clock, and so are from another run.</summary>
    internal IEnumerable<string> FilesAhead()
    {
        string anyTime = Network.OutputPath(RankFiles.WithLabel(file, "t*s"));
        string folder = Path.GetDirectoryName(Path.GetFullPath(anyTime))!;
        const string TimeAndRank = @"t(\d+(?:\.\d+)?)s(?:\.state\d+)?\.\d+";
        string pattern = Regex
            .Escape(Path.GetFileName(anyTime))
            .Replace(@"t\*s", TimeAndRank, StringComparison.Ordinal);
        var name = new Regex($"^{pattern}$");
        string[] paths = Directory.Exists(folder) ? Directory.GetFiles(folder) : [];
        return paths.Order(StringComparer.Ordinal).Where(IsAhead);

        bool IsAhead(string path)
        {
            Match found = name.Match(Path.GetFileName(path));
            return found.Success
                && Network.Steps(double.Parse(found.Groups[1].ValueSpan, CultureInfo.InvariantCulture)) > LastSample;
        }
    }

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        Network.OutputNames.Claim(Network.OutputPath(RankFiles.WithLabel(file, "t*s")), perRank: true);
    }

    /// <inheritdoc/>
    protected override void Sample(double time) =>
        connection.Save(RankFiles.WithLabel(file, $"t{time.ToString("0.#########", CultureInfo.InvariantCulture)}s"));
}

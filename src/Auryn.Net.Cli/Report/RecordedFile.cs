using Auryn.Net;

namespace SpikeNet.Cli.Report;

/// <summary>A monitor's or a connection's output. Neurons is how many ids, from 0, a spike file covers.</summary>
internal sealed record RecordedFile(
    string Kind,
    string File,
    bool PerRank,
    string? Source = null,
    string? Detail = null,
    int? Neurons = null,
    double? Start = null,
    double? Stop = null
)
{
    public string Title
    {
        get
        {
            if (string.IsNullOrEmpty(Source))
            {
                return File;
            }

            return string.IsNullOrEmpty(Detail) ? Source : $"{Source}: {Detail}";
        }
    }

    public string[] PathsIn(string folder)
    {
        string path = Path.Combine(folder, File);
        if (PerRank)
        {
            return [.. RankFiles.Find(path).Select(file => file.Path)];
        }

        return Path.Exists(path) ? [path] : [];
    }
}

using Auryn.Net;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>Draws the histogram of a saved matrix.</summary>
internal static class WeightFigure
{
    /// <summary>A weight's unit is that of the state it adds to, which run.json does not tell.</summary>
    public const string Quantity = "weight (model units)";

    public static Html Draw(RecordedFile recording, string folder, Figures figures, ILogger log)
    {
        string path = Path.Combine(folder, recording.File);
        var set = WmatSet.Open(recording.PerRank ? RankFiles.SetNameOf(path) : path, log);
        ILogger warnings = log;
        var weights = Histogram.OfWeights(batch =>
        {
            for (int part = 0; part < set.Parts; part++)
            {
                set.OpenPart(part, warnings).Drain(batch);
            }

            warnings = NullLogger.Instance;
        });
        return figures.Distribution(weights, Quantity, "synapses");
    }
}

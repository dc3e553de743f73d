using System.Text.Json;
using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>Reads what each rank cost in an earlier run, for <c>--balance</c>.</summary>
internal static class MeasuredLoads
{
    public static RankLoad[] Read(string path)
    {
        try
        {
            string file = Directory.Exists(path) ? Path.Combine(path, RunRecord.FileName) : path;
            using var document = JsonDocument.Parse(TextFile.ReadAll(file));
            return [.. document.RootElement.GetProperty("ranks").EnumerateArray().Select(LoadOf)];
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            long line = ((error as JsonException)?.LineNumber + 1) ?? 0;
            throw new InputException(
                path,
                line,
                "this is not the run.json of an earlier run: it must list each rank's neurons, synapses and times.",
                error
            );
        }
    }

    private static RankLoad LoadOf(JsonElement rank)
    {
        long synapses = rank.GetProperty("synapses").GetInt64();
        long events = rank.TryGetProperty("events", out JsonElement counted) ? counted.GetInt64() : synapses;
        bool favoursGroups = rank.TryGetProperty("favours_groups", out JsonElement favours) && favours.GetBoolean();
        return new RankLoad(
            rank.GetProperty("rank").GetInt32(),
            rank.GetProperty("neurons").GetInt64(),
            synapses,
            events,
            rank.GetProperty("update_seconds").GetDouble(),
            rank.GetProperty("propagate_seconds").GetDouble(),
            0,
            0
        )
        {
            FavoursGroups = favoursGroups,
        };
    }
}

using System.Runtime.InteropServices;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary>
/// Merges spike files by time and then id. <paramref name="To"/> and <paramref name="MaxId"/> are excluded, as in
/// Auryn's aube.
/// </summary>
/// <param name="From">The first time to keep.</param>
/// <param name="To">The first time to leave out.</param>
/// <param name="Last">Replaces From: the seconds to keep before To, or up to the last spike.</param>
/// <param name="MaxId">The first id to leave out.</param>
internal sealed record SpikeMerge(double? From = null, double? To = null, double? Last = null, int? MaxId = null)
{
    public SpikeFileOptions Format { get; init; } = new();

    /// <summary>
    /// Writes ras lines, and returns how many. Every file is checked before the first line is written.
    /// </summary>
    public long Write(IReadOnlyList<string> files, Stream output, ILogger log)
    {
        if (Last is null && From > To)
        {
            throw new InputException("--from must not be later than --to.");
        }

        var survey = new SpikeSurvey(Format);
        OrderCheck<TimedSpike, ByTime>[] orders = [.. files.Select(file => CheckOrder(file, survey))];
        survey.Conclude(files[0], log);
        long end = To is double to ? ByTime.Nanoseconds(to) : Math.Max(0, orders.Max(order => order.LargestGroup)) + 1;
        long start = Last is double last ? end - ByTime.Nanoseconds(last) : ByTime.Nanoseconds(From ?? 0);
        using var merge = new SortedMerge<TimedSpike, ByTime>();
        foreach ((string file, OrderCheck<TimedSpike, ByTime> order) in files.Zip(orders))
        {
            merge.Add(new SpikeReader(file, Format), order.Ascends);
        }

        using var writer = new RecordWriter(output, dt: 1, binary: false);
        List<int> ids = [];
        long written = 0;
        for (ReadOnlySpan<TimedSpike> spikes = merge.Read(); !spikes.IsEmpty; spikes = merge.Read())
        {
            TimedSpike first = spikes[0];
            if (ByTime.Group(first) >= end)
            {
                break;
            }

            ids.Clear();
            foreach (TimedSpike spike in ByTime.Group(first) < start ? [] : spikes)
            {
                if (spike.Id < (MaxId ?? int.MaxValue))
                {
                    ids.Add(spike.Id);
                }
            }

            writer.WriteSpikesAt(first.Time, CollectionsMarshal.AsSpan(ids));
            written += ids.Count;
        }

        return written;
    }

    private static OrderCheck<TimedSpike, ByTime> CheckOrder(string file, SpikeSurvey survey)
    {
        var order = new OrderCheck<TimedSpike, ByTime>();
        using var reader = new SpikeReader(file, survey.Options);
        if (reader.IsPipe)
        {
            throw InputStream.PipeError(file);
        }

        survey.Scan(reader, order.Add);
        return order;
    }
}

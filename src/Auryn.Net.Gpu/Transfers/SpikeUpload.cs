using System.Numerics;

namespace Auryn.Net.Gpu;

/// <summary>
/// Sends all spikes that arrive in a window in one copy. A feed is one group's spikes after one delay. Each has a
/// row of offsets, one per step and one more, and the ids follow the last row.
/// </summary>
internal sealed class SpikeUpload(DeviceQueue queue) : IDisposable
{
    private readonly StagedBuffer buffer = new(queue, "the spikes of one window");
    private readonly List<(SpikeLog History, int Delay)> feeds = [];
    private int rowLength,
        gains;

    public void Reset(int longestWindow)
    {
        feeds.Clear();
        (rowLength, gains) = (longestWindow + 1, 0);
    }

    /// <summary>Where the offsets of a feed start.</summary>
    public int FeedOf(SpikingGroup source, int delay)
    {
        if (!feeds.Contains((source.History, delay)))
        {
            feeds.Add((source.History, delay));
        }

        return feeds.IndexOf((source.History, delay)) * rowLength;
    }

    /// <summary>Sets aside room on the device for a gain per spike.</summary>
    public int AddGains() => ++gains;

    public void Send(ref Window window)
    {
        int next = feeds.Count * rowLength,
            length = next;
        foreach ((SpikeLog history, int delay) in feeds)
        {
            for (int step = 0; step < window.Steps; step++)
            {
                length = checked(length + history[window.Start + step - delay].Length);
            }
        }

        if (length == 0)
        {
            return;
        }

        // Powers of two keep both the growth of the buffer and the number of different copies small.
        length = checked((int)BitOperations.RoundUpToPowerOf2((ulong)length));
        buffer.Reserve((1L + gains) * length * sizeof(int));
        Span<int> words = buffer.Host<int>(length);
        for (int feed = 0; feed < feeds.Count; feed++)
        {
            words[feed * rowLength] = next;
            for (int step = 0; step < window.Steps; step++)
            {
                ReadOnlySpan<int> ids = feeds[feed].History[window.Start + step - feeds[feed].Delay];
                ids.CopyTo(words[next..]);
                words[(feed * rowLength) + step + 1] = next += ids.Length;
            }
        }

        buffer.Upload((long)length * sizeof(int));
        (window.Arrivals, window.ArrivalWords) = (buffer.View.Cast<int>(), length);
    }

    public void Dispose() => buffer.Dispose();
}

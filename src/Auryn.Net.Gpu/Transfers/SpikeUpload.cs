using System.Numerics;
using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu;

/// <summary>
/// Sends all spikes that arrive in a window in one copy. A feed is a log of spikes, read after one delay. Each has a
/// row of offsets, one per step and one more. Among those rows lie the series; the ids follow, and then the
/// <see cref="BinningJob"/>s.
/// </summary>
internal sealed class SpikeUpload(DeviceQueue queue) : IDisposable
{
    /// <summary>Enough to repay a thread group's start, and few enough to spread a window over the device.</summary>
    private const int EventsPerJob = 16 * Tile.Size;

    private readonly StagedBuffer buffer = new(queue, "the spikes of one window");
    private readonly List<Feed> feeds = [];
    private readonly List<Series> series = [];
    private readonly List<Binned> binned = [];
    private readonly List<BinningJob> jobs = [];
    private int[] header = [];
    private int rowLength;
    private int gains;

    public void Reset(int steps)
    {
        feeds.Clear();
        binned.Clear();
        series.Clear();
        header = [];
        rowLength = steps + 1;
        gains = 0;
    }

    /// <summary>Where the offsets of a feed start.</summary>
    public int FeedOf(SpikeLog history, int delay)
    {
        if (!feeds.Exists(feed => feed.History == history && feed.Delay == delay))
        {
            feeds.Add(new(history, delay, Take(rowLength)));
        }

        return feeds.Find(feed => feed.History == history && feed.Delay == delay).Offsets;
    }

    /// <summary>Sends some floats that the host works out for each step. Returns their place for the kernels.</summary>
    public SeriesEntry AddSeries(int count, StepValues fill)
    {
        series.Add(new(Take(count * (rowLength - 1)), count, fill));
        return new(series[^1].First, count);
    }

    /// <summary>Sets aside room on the device for a gain per spike.</summary>
    public int AddGains() => ++gains;

    /// <summary>Has a connection's spikes put into its bins.</summary>
    public void AddBinned(int index, in ConnectionEntry connection, double meanRowLength)
    {
        int spikesPerJob = (int)Math.Clamp(EventsPerJob / Math.Max(meanRowLength, 1), 1, Tile.Size);
        binned.Add(new(index, connection.Feed, connection.Bins, spikesPerJob));
    }

    public void Send(ref Window window)
    {
        if (header.Length == 0)
        {
            return;
        }

        int idsEnd = PlaceIds(window.Start, window.Steps);
        bool isBinned = idsEnd <= SynapticEvent.Arrivals;
        ListJobs(isBinned ? window.Steps : 0);
        int firstJob = (idsEnd + BinningJob.Words - 1) / BinningJob.Words;

        // Powers of two keep both the growth of the buffer and the number of different copies small.
        ulong used = (ulong)(firstJob + jobs.Count) * BinningJob.Words;
        int length = checked((int)BitOperations.RoundUpToPowerOf2(used));
        buffer.Reserve((1L + gains) * length * sizeof(int));
        Span<int> words = buffer.Host<int>(length);
        FillSeries(window.Start, window.Steps);
        header.CopyTo(words);
        CopyIds(words, window.Start, window.Steps);
        CollectionsMarshal.AsSpan(jobs).CopyTo(MemoryMarshal.Cast<int, BinningJob>(words)[firstJob..]);
        buffer.Upload((long)length * sizeof(int));
        window.Arrivals = buffer.View.Cast<int>();
        window.ArrivalWords = length;
        window.Jobs = isBinned ? new(firstJob, firstJob + jobs.Count) : new(-1, -1);
    }

    public void Dispose() => buffer.Dispose();

    private int Take(int words)
    {
        int first = header.Length;
        header = new int[first + words];
        return first;
    }

    /// <summary>Works out the offsets, and returns where the ids end.</summary>
    private int PlaceIds(long start, int steps)
    {
        int next = header.Length;
        foreach (Feed feed in feeds)
        {
            header[feed.Offsets] = next;
            for (int step = 0; step < steps; step++)
            {
                next = checked(next + feed.Arriving(start + step).Length);
                header[feed.Offsets + step + 1] = next;
            }
        }

        return next;
    }

    private void CopyIds(Span<int> words, long start, int steps)
    {
        foreach (Feed feed in feeds)
        {
            for (int step = 0; step < steps; step++)
            {
                feed.Arriving(start + step).CopyTo(words[header[feed.Offsets + step]..]);
            }
        }
    }

    private void FillSeries(long start, int steps)
    {
        Span<float> values = MemoryMarshal.Cast<int, float>(header.AsSpan());
        foreach (Series one in series)
        {
            for (int step = 0; step < steps; step++)
            {
                one.Fill(start + step, values.Slice(one.First + (step * one.Count), one.Count));
            }
        }
    }

    private void ListJobs(int steps)
    {
        jobs.Clear();
        foreach (Binned connection in binned)
        {
            for (int step = 0; step < steps; step++)
            {
                var spikes = new Extent(header[connection.Feed + step], header[connection.Feed + step + 1]);
                for (int shelf = 0; shelf < connection.Bins.Shelves; shelf++)
                {
                    AddJobs(
                        connection,
                        (step * connection.Bins.Shelves) + shelf,
                        connection.Bins.OnShelf(spikes, shelf)
                    );
                }
            }
        }
    }

    private void AddJobs(in Binned connection, int shelf, Extent spikes)
    {
        for (int first = spikes.First; first < spikes.End; first += connection.SpikesPerJob)
        {
            var some = new Extent(first, Math.Min(first + connection.SpikesPerJob, spikes.End));
            jobs.Add(new(connection.Index, shelf, some));
        }
    }

    private readonly record struct Feed(SpikeLog History, int Delay, int Offsets)
    {
        public ReadOnlySpan<int> Arriving(long step) => History[step - Delay];
    }

    private readonly record struct Series(int First, int Count, StepValues Fill);

    private readonly record struct Binned(int Index, int Feed, BinLayout Bins, int SpikesPerJob);
}

/// <summary>Works out a series' values for a step. Steps are asked for once each, in order.</summary>
internal delegate void StepValues(long step, Span<float> values);

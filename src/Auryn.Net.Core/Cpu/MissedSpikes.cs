namespace Auryn.Net;

/// <summary>
/// Lists the post spikes that a piece of a row has missed, a vector of synapses at a time. Each round looks one
/// spike further back, for the vectors in which the last round found any.
/// </summary>
internal sealed unsafe class MissedSpikes<T, TIndex>(PostSpikeLog log, int longestPiece)
    where T : struct, ILane<T>, ICpuLane<T>
    where TIndex : unmanaged
{
    private readonly HostArray<float> times = new(longestPiece * PostSpikeLog.Depths);
    private readonly HostArray<Place> places = new(longestPiece / T.Width * PostSpikeLog.Depths);

    /// <summary>For each entry, a vector whose low halves are the times of its spikes.</summary>
    public float* Times => times.Pointer;

    public Place* Places => places.Pointer;

    /// <summary>The lanes of an entry whose spike came after a time.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask<T> Later(T times, T before) => T.IntegerToFloat(T.And(times, T.FromBits(ushort.MaxValue))) > before;

    /// <summary>Lists the spikes from a time on, newest first. Returns the number of entries.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public nint List(TIndex* columns, nint count, int since)
    {
        T before = since - 1f, left = (float)count - T.IntegerToFloat(Indices.OfLanes<T>());
        float* listedTimes = Times, pairs = (float*)log.TimePairs(0);
        Place* listed = Places;
        nint end = 0;
        for (nint slot = 0; slot < count; slot += T.Width, left -= T.Width)
        {
            end = Add(end, new((uint)slot, 0), T.Select(left > 0f, T.Gather(pairs, columns + slot), 0f), before, listedTimes, listed);
        }

        for (nint from = 0, depth = 1; from < end && depth < PostSpikeLog.Depths; depth++)
        {
            pairs = (float*)log.TimePairs(depth);
            for (nint last = end; from < last; from++)
            {
                // Lanes beyond the row stay at 0.
                T newer = T.Load(listedTimes + (from * T.Width));
                uint slot = listed[from].Slot;
                T older = (depth & 1) == 1 ? T.ShiftRight(newer, 16) : T.Select(T.ShareBits(newer, newer), T.Gather(pairs, columns + slot), 0f);
                end = Add(end, new(slot, (uint)depth), older, before, listedTimes, listed);
            }
        }

        return end;
    }

    /// <summary>Every entry is written, and only a hit is kept: a branch would be taken at random.</summary>
    [MethodImpl(AggressiveInlining)]
    private static nint Add(nint end, Place place, T found, T before, float* listedTimes, Place* listed)
    {
        T.Store(listedTimes + (end * T.Width), found);
        listed[end] = place;
        return end + (nint)((0u - T.ToBits(Later(found, before))) >> 31);
    }

    /// <summary>An entry's first synapse within the piece, and its depth in the log.</summary>
    public readonly record struct Place(uint Slot, uint Depth);
}

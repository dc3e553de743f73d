using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Finds the post spikes that a piece of a row has missed, a vector of synapses at a time. Each round looks two
/// spikes further back, for the vectors in which the last round found two.
/// </summary>
internal sealed unsafe class MissedSpikes<T, TIndex>(PostSpikeLog log)
    where T : struct, ILane<T>, ICpuLane<T>
    where TIndex : unmanaged
{
    private readonly HostArray<float> times = new(LongestPiece * PostSpikeLog.Depths);
    private readonly HostArray<ulong> hits = new(PostSpikeLog.Depths);

    /// <summary>
    /// A bit of a word for each vector. Hits are noted as bits because a branch on them would be taken at random.
    /// </summary>
    public static int LongestPiece => 64 * T.Width;

    /// <summary>The vectors in which a synapse has missed the spike at a depth of the log.</summary>
    [MethodImpl(AggressiveInlining)]
    public ulong Hits(nint depth) => hits.Pointer[depth];

    /// <summary>The time of that spike for each synapse of those vectors, as an integer.</summary>
    [MethodImpl(AggressiveInlining)]
    public float* Times(nint depth) => times.Pointer + (depth * LongestPiece);

    /// <summary>Looks for the spikes from a time on. Returns a depth from which there are none.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public nint Find(TIndex* columns, nint count, int since)
    {
        T before = since - 1f;
        nint last = (count - 1) / T.Width;
        nint depth = 0;
        Mask<T> inLast = T.IntegerToFloat(Indices.OfLanes<T>()) < (float)(count - (last * T.Width));
        ulong candidates = ulong.MaxValue >> (63 - (int)last);
        for (; candidates != 0 && depth < PostSpikeLog.Depths; depth += 2)
        {
            float* pairs = (float*)log.TimePairs(depth);
            float* found = Times(depth);
            ulong newerHits = 0;
            ulong olderHits = 0;
            for (; candidates != 0; candidates &= candidates - 1)
            {
                int vector = BitOperations.TrailingZeroCount(candidates);
                nint slot = (nint)(uint)vector * T.Width;
                T pair = T.Gather(pairs, columns + slot);
                if (vector == last)
                {
                    pair = T.Select(inLast, pair, 0f);
                }

                newerHits |= Note(T.And(pair, T.FromBits(ushort.MaxValue)), before, found + slot) << vector;
                olderHits |= Note(T.ShiftRight(pair, 16), before, found + LongestPiece + slot) << vector;
            }

            hits.Pointer[depth] = newerHits;
            hits.Pointer[depth + 1] = olderHits;
            candidates = olderHits;
        }

        return depth;
    }

    /// <summary>Returns 1 if any of the times is a hit.</summary>
    [MethodImpl(AggressiveInlining)]
    private static ulong Note(T time, T before, float* place)
    {
        T.Store(place, time);
        return (0u - T.ToBits(T.IntegerToFloat(time) > before)) >> 31;
    }
}

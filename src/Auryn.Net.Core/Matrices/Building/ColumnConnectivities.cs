using System.Runtime.Intrinsics;

namespace Auryn.Net;

// These draw column by column, keyed by the target's global id, so that a rank draws only its own synapses.
internal enum Autapses
{
    Allowed,
    NotWithinGroup,
    Never,
}

internal sealed class RandomConnectivity(
    double probability,
    Autapses autapses,
    Range? preRange = null,
    Range? postRange = null
) : Connectivity
{
    private const int GapsAtOnce = 64;

    internal override bool MayRepeatPairs => false;

    internal override double ExpectedSynapses(Wiring wiring) =>
        probability * IdRange.Of(preRange, wiring.Sources).Length * IdRange.Of(postRange, wiring.Targets.Size).Length;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        // Every lane type gives the same bits, so this is a matter of speed alone.
        if (Vector256.IsHardwareAccelerated)
        {
            Emit<Lane256>(wiring, sink);
        }
        else
        {
            Emit<ScalarLane>(wiring, sink);
        }
    }

    /// <summary>The gaps between synapses are geometric, so the cost follows the synapses and not the pairs.</summary>
    [MethodImpl(AggressiveOptimization)]
    private unsafe void Emit<T>(Wiring wiring, SynapseSink sink)
        where T : struct, ILane<T>, ICpuLane<T>
    {
        IdRange pres = IdRange.Of(preRange, wiring.Sources);
        IdRange posts = IdRange.Of(postRange, wiring.Targets.Size);
        bool skipSelf = autapses == Autapses.Never || (autapses == Autapses.NotWithinGroup && wiring.IsRecurrent);
        float gapScale = probability < 1 ? (float)(1 / PortableMath.LogOfComplement(probability)) : 0;
        ulong key = RandomSource.Key(wiring.Key, "gaps");
        float* gaps = stackalloc float[GapsAtOnce];
        for (int column = 0; column < wiring.Targets.Count && probability > 0; column++)
        {
            int post = wiring.Targets.Global(column);
            int self = skipSelf ? post : -1;
            var noise = new StepNoise(key, post);
            long pre = posts.Contains(post) ? pres.Start - 1 : pres.End;
            for (uint drawn = 0; pre < pres.End; drawn += GapsAtOnce)
            {
                DrawGaps<T>(noise, drawn, gapScale, gaps);
                for (int gap = 0; gap < GapsAtOnce; gap++)
                {
                    pre += float.ConvertToIntegerNative<long>(gaps[gap]) + 1;
                    if (pre >= pres.End)
                    {
                        break;
                    }

                    if (pre != self)
                    {
                        sink.Add((int)pre, column);
                    }
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static unsafe void DrawGaps<T>(StepNoise noise, uint first, float scale, float* gaps)
        where T : struct, ILane<T>, ICpuLane<T>
    {
        T counters = T.AddBits(Indices.OfLanes<T>(), T.FromBits(first));
        for (int at = 0; at < GapsAtOnce; at += T.Width)
        {
            T.Store(gaps + at, T.Min(int.MaxValue, LaneMath.Log(noise.Uniform(counters, 0)) * scale));
            counters = T.AddBits(counters, T.FromBits((uint)T.Width));
        }
    }
}

internal sealed class OneToOneConnectivity : Connectivity
{
    internal override bool MayRepeatPairs => false;

    internal override double ExpectedSynapses(Wiring wiring) => wiring.Sources;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        Check.That(
            wiring.Sources == wiring.Targets.Size,
            $"OneToOne needs groups of one size, but they have {wiring.Sources} and {wiring.Targets.Size} neurons."
        );
        for (int column = 0; column < wiring.Targets.Count; column++)
        {
            sink.Add(wiring.Targets.Global(column), column);
        }
    }
}

internal sealed class FixedNumberPreConnectivity(int number) : Connectivity
{
    public static void EmitColumn(Wiring wiring, int column, long inputs, SynapseSink sink)
    {
        var random = new RandomSource(wiring.Key, (ulong)wiring.Targets.Global(column));
        sink.AddDrawn(random, wiring.Sources, column, inputs);
    }

    internal override double ExpectedSynapses(Wiring wiring) => (double)number * wiring.Targets.Size;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        for (int column = 0; column < wiring.Targets.Count; column++)
        {
            EmitColumn(wiring, column, number, sink);
        }
    }
}

internal sealed class FixedNumberTotalConnectivity(long total) : Connectivity
{
    /// <summary>A build emits twice, and dealing takes as long as a thousand synapses per column.</summary>
    private readonly ConditionalWeakTable<Wiring, long[]> dealt = [];

    internal override double ExpectedSynapses(Wiring wiring) => total;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        foreach ((int column, long inputs) in dealt.GetValue(wiring, DealColumns).Index())
        {
            FixedNumberPreConnectivity.EmitColumn(wiring, column, inputs, sink);
        }
    }

    /// <summary>
    /// Halves the targets again and again, dealing the synapses binomially, and follows only this rank's halves.
    /// </summary>
    private long[] DealColumns(Wiring wiring)
    {
        long[] inputs = new long[wiring.Targets.Count];
        int column = 0;
        Deal(0, wiring.Targets.Size, total);
        return inputs;

        void Deal(int first, int count, long synapses)
        {
            if (column == wiring.Targets.Count || wiring.Targets.Global(column) >= first + count)
            {
                return;
            }

            if (count == 1)
            {
                inputs[column] = synapses;
                column++;
                return;
            }

            var random = new RandomSource(wiring.Key, ((ulong)count << 32) | (uint)first);
            int half = count / 2;
            long lower = random.NextBinomial(synapses, (double)half / count);
            Deal(first, half, lower);
            Deal(first + half, count - half, synapses - lower);
        }
    }
}

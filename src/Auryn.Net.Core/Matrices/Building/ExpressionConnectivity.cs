using System.Buffers;

namespace Auryn.Net;

/// <summary>Each pair with a probability that is an expression of its ids. Every pair is looked at.</summary>
internal sealed class ExpressionConnectivity(Expr probability, Formula text) : Connectivity
{
    private const int PairsAtOnce = 512;
    private const int SampledPairs = 1 << 16;
    private const int MostPairsKept = 1 << 21;

    private readonly Evaluator evaluator = new(probability);

    /// <summary>A build asks twice, to count and to place. Few synapses among many pairs are kept in between.</summary>
    private readonly ConditionalWeakTable<Wiring, List<(int Pre, int Column)>> drawn = [];

    internal override bool MayRepeatPairs => false;

    public static Connectivity Of(Formula text)
    {
        Expr probability = Initializer.SynapseNames().Resolve(text);
        if (probability.Operation != Operation.Number)
        {
            return new ExpressionConnectivity(probability, text);
        }

        return probability.Number is >= 0 and <= 1
            ? FixedProbability(probability.Number)
            : throw text.Error("A probability must be between 0 and 1.");
    }

    /// <summary>From some whole columns, since a narrow band would slip through a sample of pairs.</summary>
    internal override double ExpectedSynapses(Wiring wiring)
    {
        int columns = Math.Min(wiring.Targets.Size, Math.Max(16, SampledPairs / Math.Max(1, wiring.Sources)));
        double[] chances = new double[PairsAtOnce];
        double sum = 0;
        for (int column = 0; column < columns; column++)
        {
            int post = (int)((column + 0.5) * wiring.Targets.Size / columns);
            for (int first = 0; first < wiring.Sources; first += PairsAtOnce)
            {
                foreach (double chance in Evaluate(wiring, post, first, chances))
                {
                    sum += chance > 0 ? Math.Min(chance, 1) : 0;
                }
            }
        }

        return sum * wiring.Targets.Size / Math.Max(1, columns);
    }

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        if (drawn.Remove(wiring, out List<(int Pre, int Column)>? pairs))
        {
            pairs.ForEach(pair => sink.Add(pair.Pre, pair.Column));
            return;
        }

        pairs = [];
        Draw(wiring, sink, pairs);
        if (pairs.Count < MostPairsKept)
        {
            drawn.AddOrUpdate(wiring, pairs);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Draw(Wiring wiring, SynapseSink sink, List<(int Pre, int Column)> kept)
    {
        double[] room = new double[PairsAtOnce];
        for (int column = 0; column < wiring.Targets.Count; column++)
        {
            int post = wiring.Targets.Global(column);
            var random = new RandomSource(wiring.Key, (ulong)post);
            for (int first = 0; first < wiring.Sources; first += PairsAtOnce)
            {
                Span<double> chances = Evaluate(wiring, post, first, room);
                for (int at = 0; at < chances.Length; at++)
                {
                    if (random.NextUniform() < chances[at])
                    {
                        sink.Add(first + at, column);
                        if (kept.Count < MostPairsKept)
                        {
                            kept.Add((first + at, column));
                        }
                    }
                    else if (double.IsNaN(chances[at]))
                    {
                        throw text.Error($"This comes to NaN, with i = {first + at}, with j = {post}.");
                    }
                }
            }
        }
    }

    /// <summary>The probabilities of one target with the next sources, as many as there is room for.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Span<double> Evaluate(Wiring wiring, int post, int first, double[] room)
    {
        Span<double> chances = room.AsSpan(0, Math.Min(room.Length, wiring.Sources - first));
        double[] given = ArrayPool<double>.Shared.Rent(evaluator.Inputs.Count * chances.Length);
        for (int input = 0; input < evaluator.Inputs.Count; input++)
        {
            Supply(
                evaluator.Inputs[input],
                wiring.Key,
                post,
                first,
                given.AsSpan(input * chances.Length, chances.Length)
            );
        }

        evaluator.RunMany(given, chances);
        ArrayPool<double>.Shared.Return(given);
        return chances;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Supply(Expr input, ulong key, int post, int first, Span<double> values)
    {
        if (input.Name == "j")
        {
            values.Fill(post);
        }
        else if (input.Name == "i")
        {
            for (int at = 0; at < values.Length; at++)
            {
                values[at] = first + at;
            }
        }
        else
        {
            ulong keyOfDraw = RandomSource.At(RandomSource.Key(key, input.Operation.ToString()), (ulong)input.Number);
            for (int at = 0; at < values.Length; at++)
            {
                var random = new RandomSource(keyOfDraw, ((ulong)(first + at) << 32) | (uint)post);
                values[at] = input.Operation == Operation.Uniform ? random.NextUniform() : random.NextNormal();
            }
        }
    }
}

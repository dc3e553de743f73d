using System.Numerics.Tensors;

namespace Auryn.Net;

/// <summary>Draws the values of a row of synapses, each from its own pair of ids.</summary>
internal static class RowDraws
{
    /// <summary>The targets ascend. A pair that is repeated gets another value each time.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void DrawRow(
        this Initializer initializer,
        ulong key,
        int pre,
        ReadOnlySpan<int> posts,
        Span<float> values
    )
    {
        // A value that is too large is left to the single draw, which reports it.
        if (initializer.Normals is { } normals && !posts.IsEmpty && DrawNormals(normals, key, pre, posts, values))
        {
            return;
        }

        var repeats = new RepeatCounter();
        for (int at = 0; at < posts.Length; at++)
        {
            values[at] = initializer.Draw(key + repeats.Next(posts[at]), Pair(pre, posts[at]));
        }
    }

    /// <summary>The same for delays in whole steps.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void DrawRow(this RoundedNormal delays, ulong key, int pre, ReadOnlySpan<int> posts, Span<int> steps)
    {
        var repeats = new RepeatCounter();
        for (int at = 0; at < posts.Length; at++)
        {
            steps[at] = delays.StepsOf(RandomSource.At(key + repeats.Next(posts[at]), Pair(pre, posts[at])));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ulong Pair(int pre, int post) => ((ulong)pre << 32) | (uint)post;

    /// <summary>Returns whether all are finite.</summary>
    [MethodImpl(AggressiveOptimization)]
    [SkipLocalsInit]
    private static bool DrawNormals(
        NormalDraws normals,
        ulong key,
        int pre,
        ReadOnlySpan<int> posts,
        Span<float> values
    )
    {
        Span<ulong> sources = stackalloc ulong[NormalDraws.MostAtOnce];
        var repeats = new RepeatCounter();
        for (int done = 0; done < posts.Length; done += sources.Length)
        {
            ReadOnlySpan<int> batch = posts.Slice(done, Math.Min(sources.Length, posts.Length - done));
            for (int at = 0; at < batch.Length; at++)
            {
                sources[at] = RandomSource.StateAt(key + repeats.Next(batch[at]), Pair(pre, batch[at]));
            }

            normals.Draw(sources[..batch.Length], values[done..]);
        }

        return TensorPrimitives.IsFiniteAll<float>(values);
    }

    private struct RepeatCounter()
    {
        private int previous = -1;
        private long count;

        /// <summary>How often a target has just come before. A branch would be taken at random.</summary>
        [MethodImpl(AggressiveInlining)]
        public ulong Next(int post)
        {
            long isRepeat = ((long)(uint)(post ^ previous) - 1) >> 63;
            count = (count + 1) & isRepeat;
            previous = post;
            return (ulong)count;
        }
    }
}

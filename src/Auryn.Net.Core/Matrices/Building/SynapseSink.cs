namespace Auryn.Net;

/// <summary>Collects synapses, with local columns, into batches, so that no call is made per synapse.</summary>
internal sealed class SynapseSink(float defaultWeight, Action<ReadOnlySpan<MatrixEntry>> take)
{
    private readonly MatrixEntry[] batch = new MatrixEntry[1024];
    private int count;

    [MethodImpl(AggressiveInlining)]
    public void Add(int pre, int column) => Add(pre, column, defaultWeight);

    [MethodImpl(AggressiveInlining)]
    public void Add(int pre, int column, float weight)
    {
        batch[count++] = new(pre, column, weight);
        if (count == batch.Length)
        {
            Flush();
        }
    }

    /// <summary>Adds synapses onto one column from sources that are drawn uniformly.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void AddDrawn(RandomSource random, int sources, int column, long number)
    {
        float weight = defaultWeight;
        while (number > 0)
        {
            Span<MatrixEntry> room = batch.AsSpan(count, (int)Math.Min(batch.Length - count, number));
            foreach (ref MatrixEntry entry in room)
            {
                entry = new(random.NextInteger(sources), column, weight);
            }

            number -= room.Length;
            count += room.Length;
            if (count == batch.Length)
            {
                Flush();
            }
        }
    }

    /// <summary>Adds a synapse onto a global id, unless that is another rank's.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddIfOwn(Partition targets, int pre, int post, float weight)
    {
        int column = targets.Local(post);
        if (column >= 0)
        {
            Add(pre, column, weight);
        }
    }

    public void Add(ReadOnlySpan<MatrixEntry> synapses)
    {
        Flush();
        take(synapses);
    }

    public void Flush()
    {
        take(batch.AsSpan(0, count));
        count = 0;
    }
}

namespace Auryn.Net;

/// <summary>The two groups that a connectivity joins, as one rank sees them.</summary>
/// <param name="Sources">The size of the presynaptic group.</param>
/// <param name="Targets">This rank's postsynaptic neurons.</param>
/// <param name="IsRecurrent">Whether the two are the same group.</param>
/// <param name="Key">The key of the connection's random numbers.</param>
internal sealed record Wiring(int Sources, Partition Targets, bool IsRecurrent, ulong Key);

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

    /// <summary>Adds a synapse onto a global id, unless that is another rank's.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddIfOwn(Partition targets, int pre, int post, float weight)
    {
        if (targets.Local(post) is >= 0 and int column)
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

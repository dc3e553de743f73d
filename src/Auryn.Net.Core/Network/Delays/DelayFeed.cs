namespace Auryn.Net;

/// <summary>A list of spikes, and how many steps later they act.</summary>
internal readonly record struct SpikeFeed(SpikeLog Log, int Delay);

/// <summary>
/// Turns a group's spikes into the rows of a <see cref="RowsByDelay"/> that they reach in each step. With the two,
/// kernels that know of one delay run a connection with several as they would run one connection per delay.
/// </summary>
internal sealed class DelayFeed
{
    private readonly SpikingGroup source;
    private readonly int[] delays;
    private readonly SparseMatrix matrix;
    private readonly RowsByDelay rows;

    /// <param name="source">The group that fires.</param>
    /// <param name="matrix">Its synapses.</param>
    /// <param name="delays">All delays that occur on any rank, the longest first.</param>
    public DelayFeed(SpikingGroup source, SparseMatrix matrix, int[] delays)
    {
        const int MostRows = 1 << 30;
        Check.That(
            (long)delays.Length * source.Size <= MostRows,
            $"A learning rule or a GPU needs a row for each of {source.Size} sources and {delays.Length} different "
                + "delays, which is more than 2^30. Round the delays to fewer values."
        );
        this.source = source;
        this.matrix = matrix;
        this.delays = delays;
        rows = new(matrix, delays);
        Arrivals.Log.Keep(StepLoop.LongestWindow, 0);
    }

    public SpikeFeed Arrivals { get; } = new(new(), 0);

    /// <summary>With the states that the matrix has now.</summary>
    public RowsByDelay Rows
    {
        get
        {
            rows.States = matrix.States;
            rows.SharedWeight = matrix.SharedWeight;
            return rows;
        }
    }

    /// <summary>Lists the arrivals of a window, in ascending order.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Fill(long start, int steps)
    {
        SpikeLog history = source.History;
        Arrivals.Log.Restart(start);
        for (long step = start; step < start + steps; step++)
        {
            int count = 0;
            foreach (int delay in delays)
            {
                count += history[step - delay].Length;
            }

            Span<int> reached = Arrivals.Log.Reserve(count);
            int listed = 0;
            for (int slot = 0; listed < count; slot++)
            {
                foreach (int pre in history[step - delays[slot]])
                {
                    reached[listed++] = (slot * source.Size) + pre;
                }
            }

            Arrivals.Log.Commit(count);
        }
    }
}

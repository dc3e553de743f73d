namespace Auryn.Net;

/// <summary>
/// Plastic synapses whose post-spike updates wait until their row is next needed. Going down a column misses the
/// cache at every synapse, whereas a row is contiguous and is fetched for its arrival anyway. Each synapse takes
/// the same updates in the same order as without waiting, and whoever reads a weight first brings its row up to date.
/// </summary>
internal sealed unsafe class DeferredLearningKernel<T, TRule, TIndex>
    : SparseLearningKernel<T, TRule, TIndex>,
        IDeferredUpdates
    where T : struct, ILane<T>, ICpuLane<T>
    where TRule : struct, ILearningRule
    where TIndex : unmanaged
{
    private readonly Backlog backlog;
    private readonly PreTraceReplay<T>[] replays;
    private readonly PreTraceReplay<T>[] variableReplays;
    private readonly HostArray[] states;
    private readonly uint readStates;

    /// <summary>For each row, the time from which it lacks the post spikes.</summary>
    private readonly int[] behindSince;
    private long epochStart;
    private long nextStep;
    private int lastSettledRow;

    public DeferredLearningKernel(SparseConnection connection)
        : base(connection)
    {
        Plasticity plasticity = connection.Plasticity!;
        RuleUse use = plasticity.Uses[RuleEvent.PostSpike];
        IEnumerable<int> read = Enumerable.Range(0, plasticity.Pre.Length).Where(at => (use.Pre & (1u << at)) != 0);
        replays = [.. read.Select(at => new PreTraceReplay<T>(plasticity.Pre[at], at))];
        variableReplays = [.. replays.Where(replay => !plasticity.Pre[replay.Index].CountsSpikes)];
        backlog = BacklogFor(connection);
        readStates = use.States;
        behindSince = new int[connection.Store.Matrix.RowCount];
        states = [.. connection.Store.Matrix.States.Take(plasticity.Layout.States.Count).Select(state => state.Values)];
        Array.ForEach(states, state => state.Deferred = this);
        nextStep = connection.Network.Clock;
        RestartAll();
    }

    public override Kernel? AfterSourcesStage => variableReplays.Length > 0 ? new Stage(TakeChanges) : null;

    private int Now => (int)(nextStep - epochStart) + 1;

    [MethodImpl(AggressiveOptimization)]
    public void Settle(long start, long count)
    {
        if (backlog.Latest == 0)
        {
            return;
        }

        for (int row = RowAt(start); row < behindSince.Length && Rows.Start(row) < start + count; row++)
        {
            lastSettledRow = row;
            Settle(row);
        }
    }

    public override void CatchUpAll() => StartEpoch();

    public override void Retire()
    {
        StartEpoch();
        Array.ForEach(states, state => state.Deferred = null);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        if (Now > Backlog.EpochSteps || backlog.IsFull)
        {
            StartEpoch();
        }

        base.Run(step);
        nextStep = step + 1;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override nint UpdateRow(int source, int next)
    {
        CatchUp(source);
        if (behindSince[source] < Now)
        {
            Restart(source);
        }

        foreach (PreTraceReplay<T> replay in replays)
        {
            replay.AddSpike(source, nextStep);
        }

        return base.UpdateRow(source, next);
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void UpdateColumn(int column, int next) => backlog.Add(column, Now - 1);

    private Backlog BacklogFor(SparseConnection connection)
    {
        if (!DeferredLearning.PrefersList(connection))
        {
            return new VectorBacklog<T, TRule, TIndex>(connection, Inputs, replays);
        }

        // Even for one synapse a vector is better: it selects without a branch.
        return T.Width == 1
            ? new ListBacklog<T, T, TRule, TIndex>(connection, Inputs, replays)
            : new ListBacklog<T, Lane128, TRule, TIndex>(connection, Inputs, replays);
    }

    [MethodImpl(AggressiveOptimization)]
    private void TakeChanges(long step)
    {
        foreach (int source in Arrivals(step))
        {
            foreach (PreTraceReplay<T> replay in variableReplays)
            {
                replay.TakeChange(source);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void StartEpoch()
    {
        for (int row = 0; row < behindSince.Length; row++)
        {
            CatchUp(row);
        }

        RestartAll();
    }

    private void RestartAll()
    {
        backlog.Restart(nextStep);
        epochStart = nextStep;
        for (int row = 0; row < behindSince.Length; row++)
        {
            Restart(row);
        }
    }

    private void Settle(int row)
    {
        if (CatchUp(row))
        {
            Restart(row);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Restart(int row)
    {
        behindSince[row] = Now;
        foreach (PreTraceReplay<T> replay in replays)
        {
            replay.Restart(row);
        }
    }

    /// <summary>The last row that starts at or before a position. Readers mostly stay in a row.</summary>
    private int RowAt(long position)
    {
        int low = lastSettledRow;
        if (position < Rows.Start(low) || position >= Rows.Start(low) + Rows.Length(low))
        {
            low = 0;
            int high = behindSince.Length - 1;
            while (low < high)
            {
                int middle = (low + high + 1) >>> 1;
                if (Rows.Start(middle) <= position)
                {
                    low = middle;
                }
                else
                {
                    high = middle - 1;
                }
            }
        }

        return low;
    }

    /// <summary>Applies the post spikes that a row lacks. Returns whether it may have lacked any.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool CatchUp(int row)
    {
        int since = behindSince[row];
        if (backlog.Latest < since)
        {
            return false;
        }

        for (uint further = readStates & ~1u; further != 0; further &= further - 1)
        {
            float* values = (float*)Inputs->States[uint.TrailingZeroCount(further)] + Rows.Start(row);
            for (nint at = 0, end = Math.Min(Rows.Length(row), Chunk); at < end; at += 16)
            {
                Prefetch(values + at);
            }
        }

        backlog.Apply(row, since);
        return true;
    }
}

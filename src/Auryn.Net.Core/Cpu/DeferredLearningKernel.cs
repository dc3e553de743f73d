using System.Numerics;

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
    private const int ReplayStride = PostSpikeLog.EpochSteps + 256;

    private readonly RuleUse use;
    private readonly int firstSignal;
    private readonly PostSpikeLog log;
    private readonly MissedSpikes<T, TIndex> missed;
    private readonly PreTraceReplay<T>[] replays;
    private readonly PreTraceReplay<T>[] variableReplays;
    private readonly HostArray<float> replayed;
    private readonly HostArray[] states;

    /// <summary>For each row, the time from which it lacks the post spikes.</summary>
    private readonly int[] behindSince;
    private long epochStart;
    private long nextStep;
    private int lastSettledRow;

    public DeferredLearningKernel(SparseConnection connection)
        : base(connection)
    {
        Plasticity plasticity = connection.Plasticity!;
        use = plasticity.Uses[RuleEvent.PostSpike];
        firstSignal = plasticity.Post.Length;
        log = new(connection.Target.Own.Count, firstSignal + plasticity.Signals.Count);
        missed = new(log);
        IEnumerable<int> read = Enumerable.Range(0, plasticity.Pre.Length).Where(at => (use.Pre & (1u << at)) != 0);
        replays = [.. read.Select(at => new PreTraceReplay<T>(plasticity.Pre[at], at))];
        variableReplays = [.. replays.Where(replay => !plasticity.Pre[replay.Index].CountsSpikes)];
        replayed = new(plasticity.Pre.Length * ReplayStride);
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
        if (log.Latest == 0)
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
        if (Now > PostSpikeLog.EpochSteps || log.IsFull)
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
    protected override void UpdateColumn(int column, int next)
    {
        log.Add(column, Now - 1);
        log.AddValues(column, 0, Inputs->Post.OfSpike, use.Post);
        log.AddValues(column, firstSignal, Inputs->Signals, use.Signals);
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
        log.Clear();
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
        if (log.Latest < since)
        {
            return false;
        }

        foreach (PreTraceReplay<T> replay in replays)
        {
            float* values = replayed.Pointer + (replay.Index * ReplayStride) + since;
            replay.Write(row, epochStart + since - 1, epochStart + log.Latest - 1, values);
        }

        Inputs->Pre.Selected = row;
        long start = Rows.Start(row);
        nint length = Rows.Length(row);
        nint piece = MissedSpikes<T, TIndex>.LongestPiece;
        for (nint done = 0; done < length; done += piece)
        {
            nint depths = missed.Find(Rows.Columns + start + done, Math.Min(piece, length - done), since);
            Apply(start + done, depths, since);
        }

        return true;
    }

    /// <summary>Applies the spikes that were found, oldest first.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Apply(long start, nint depths, int since)
    {
        TRule rule = Rule;
        RuleInputs* inputs = Inputs;
        float* weights = Weights;
        float* pre = replayed.Pointer;
        TIndex* columns = Rows.Columns;
        nint traceStride = log.TraceStride;
        T before = since - 1f;
        for (nint depth = depths - 1; depth >= 0; depth--)
        {
            float* times = missed.Times(depth);
            float* post = log.Traces(depth);
            for (ulong hits = missed.Hits(depth); hits != 0; hits &= hits - 1)
            {
                nint slot = (nint)(uint)BitOperations.TrailingZeroCount(hits) * T.Width;
                var traces = new LoggedTraces(
                    this,
                    pre,
                    (uint*)times + slot,
                    post,
                    traceStride,
                    columns + start + slot
                );
                rule.PostSpike<T, RowSynapses<T, LoggedTraces>>(
                    new(inputs, weights, start + slot, traces, T.IntegerToFloat(T.Load(times + slot)) > before)
                );
            }
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct LoggedTraces(
        DeferredLearningKernel<T, TRule, TIndex> kernel,
        float* pre,
        uint* times,
        float* post,
        nint traceStride,
        TIndex* columns
    ) : ITraceSource<T>
    {
        [MethodImpl(AggressiveInlining)]
        public T Pre(int trace) => T.Gather(pre + (trace * ReplayStride), times);

        [MethodImpl(AggressiveInlining)]
        public T Post(int trace) => T.Gather(post + (trace * traceStride), columns);

        [MethodImpl(AggressiveInlining)]
        public T Signal(int index) => Post(kernel.firstSignal + index);

        [MethodImpl(AggressiveInlining)]
        public T TargetIds() => T.Gather((float*)kernel.Inputs->TargetIds, columns);
    }
}

using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Updates neighbouring synapses together, once for each spike of the busiest of their targets. That is fastest while
/// the targets fire alike.
/// </summary>
internal sealed unsafe class VectorBacklog<T, TRule, TIndex> : Backlog
    where T : struct, ILane<T>, ICpuLane<T>
    where TRule : struct, ILearningRule
    where TIndex : unmanaged
{
    private const int ReplayStride = EpochSteps + 256;

    private readonly TRule prepared;
    private readonly RuleInputs* inputs;
    private readonly SparseRows<TIndex> rows;
    private readonly RuleUse use;
    private readonly int firstSignal;
    private readonly PostSpikeLog log;
    private readonly MissedSpikes<T, TIndex> missed;
    private readonly PreTraceReplay<T>[] replays;
    private readonly HostArray<float> replayed;

    public VectorBacklog(SparseConnection connection, RuleInputs* inputs, PreTraceReplay<T>[] replays)
    {
        Plasticity plasticity = connection.Plasticity!;
        this.inputs = inputs;
        this.replays = replays;
        prepared = (TRule)plasticity.Rule;
        rows = new((SparseMatrix)connection.Store.Matrix);
        use = plasticity.Uses[RuleEvent.PostSpike];
        firstSignal = plasticity.Post.Length;
        log = new(connection.Target.Own.Count, firstSignal + plasticity.Signals.Count);
        missed = new(log);
        replayed = new(plasticity.Pre.Length * ReplayStride);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Add(int column, int time)
    {
        log.Add(column, time);
        log.AddValues(column, 0, inputs->Post.OfSpike, use.Post);
        log.AddValues(column, firstSignal, inputs->Signals, use.Signals);
        Latest = time;
        IsFull = log.IsFull;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Apply(int row, int since)
    {
        foreach (PreTraceReplay<T> replay in replays)
        {
            float* values = replayed.Pointer + (replay.Index * ReplayStride) + since;
            replay.Write(row, EpochStart + since - 1, EpochStart + Latest - 1, values);
        }

        inputs->Pre.Selected = row;
        long start = rows.Start(row);
        nint length = rows.Length(row);
        nint piece = MissedSpikes<T, TIndex>.LongestPiece;
        for (nint done = 0; done < length; done += piece)
        {
            nint depths = missed.Find(rows.Columns + start + done, Math.Min(piece, length - done), since);
            ApplyFound(start + done, depths, since);
        }
    }

    public override void Restart(long step)
    {
        base.Restart(step);
        log.Clear();
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void ApplyFound(long start, nint depths, int since)
    {
        TRule rule = prepared;
        RuleInputs* shared = inputs;
        float* weights = (float*)shared->States[0];
        float* pre = replayed.Pointer;
        TIndex* columns = rows.Columns;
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
                    new(shared, weights, start + slot, traces, T.IntegerToFloat(T.Load(times + slot)) > before)
                );
            }
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct LoggedTraces(
        VectorBacklog<T, TRule, TIndex> backlog,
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
        public T Signal(int index) => Post(backlog.firstSignal + index);

        [MethodImpl(AggressiveInlining)]
        public T TargetIds() => T.Gather((float*)backlog.inputs->TargetIds, columns);
    }
}

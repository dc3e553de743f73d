namespace Auryn.Net;

/// <summary>
/// Lists the spikes that a row has missed, and updates one synapse at a time. Its work follows the updates, so it is
/// fastest when few targets fire most spikes, as in an assembly. Each spike is a record that links to the one before
/// it of the same target. Records lie in the order of time, so a position tells whether a row has had the spike.
/// </summary>
internal sealed unsafe class ListBacklog<T, TOne, TRule, TIndex> : Backlog
    where T : struct, ILane<T>, ICpuLane<T>
    where TOne : struct, ILane<TOne>, ICpuLane<TOne>
    where TRule : struct, ILearningRule
    where TIndex : unmanaged
{
    private const int Piece = 256;
    private const int Batch = 64;
    private const int MostPerTarget = byte.MaxValue;

    // Few enough that the records of an epoch stay in the cache.
    private const int RecordsPerTarget = 4;
    private const int Period = Trace.LongestPeriod;
    private const int Periods = (EpochSteps / Period) + 3;

    // The words of a record, which its traces and signals follow.
    private const int Earlier = 0;
    private const int Time = 1;
    private const int Values = 2;

    private readonly TRule prepared;
    private readonly RuleInputs* inputs;
    private readonly SparseRows<TIndex> rows;
    private readonly PreTraceReplay<T>[] replays;
    private readonly int postTraces;
    private readonly int signals;
    private readonly int stride;
    private readonly long fullAt;
    private readonly HostArray<uint> records;
    private readonly HostArray<uint> newest;
    private readonly byte[] counts;
    private readonly uint[] firstAtTime = new uint[EpochSteps + 2];

    // The list: for each update, a slot in the piece of the row and a record.
    private readonly HostArray<uint> listedSlots = new(Piece * MostPerTarget);
    private readonly HostArray<uint> listedRecords = new(Piece * MostPerTarget);
    private readonly HostArray<uint> candidates = new(Batch);
    private readonly HostArray<uint> everySlot = new(Piece);
    private readonly Packing packing = new();

    /// <summary>For each presynaptic trace, its scales and then the row's stored value in each period.</summary>
    private readonly HostArray<float> pre;
    private uint end;

    public ListBacklog(SparseConnection connection, RuleInputs* inputs, PreTraceReplay<T>[] replays)
    {
        Plasticity plasticity = connection.Plasticity!;
        int targets = connection.Target.Own.Count;
        this.inputs = inputs;
        this.replays = replays;
        prepared = (TRule)plasticity.Rule;
        rows = new((SparseMatrix)connection.Store.Matrix);
        postTraces = plasticity.Post.Length;
        signals = plasticity.Signals.Count;
        stride = Values + postTraces + signals;
        fullAt = (long)targets * RecordsPerTarget * stride;
        records = new(fullAt + ((long)targets * stride) + 1);
        newest = new(targets);
        counts = new byte[targets];
        for (uint slot = 0; slot < Piece; slot++)
        {
            everySlot.Pointer[slot] = slot;
        }

        pre = new(plasticity.Pre.Length * (Period + Periods));
        foreach (PreTraceReplay<T> replay in replays)
        {
            plasticity.Pre[replay.Index].Scales.CopyTo(pre.Write(replay.Index * (Period + Periods), Period));
        }
    }

    /// <summary>The step from which a record counts its time, which then shows the period and the phase.</summary>
    private long Origin => (EpochStart & -Period) - Period;

    [MethodImpl(AggressiveOptimization)]
    public override void Add(int column, int time)
    {
        while (Latest < time)
        {
            firstAtTime[++Latest] = end;
        }

        uint* record = records.Pointer + end;
        record[Earlier] = newest.Pointer[column];
        record[Time] = (uint)(EpochStart + time - 1 - Origin);
        float* values = (float*)record + Values;
        for (int trace = 0; trace < postTraces; trace++)
        {
            values[trace] = inputs->Post.OfSpike[trace];
        }

        for (int signal = 0; signal < signals; signal++)
        {
            values[postTraces + signal] = inputs->Signals[signal];
        }

        newest.Pointer[column] = end;
        end += (uint)stride;
        firstAtTime[time + 1] = end;
        IsFull |= ++counts[column] == MostPerTarget || end > fullAt;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Apply(int row, int since)
    {
        long first = EpochStart + since - 1;
        foreach (PreTraceReplay<T> replay in replays)
        {
            // Period 0 lies before the epoch. It stands for the first step, which has a stored value of its own.
            float* stored = pre.Pointer + (replay.Index * (Period + Periods)) + Period;
            *stored = replay.WritePeriods(row, first, EpochStart + Latest - 1, stored + ((first - Origin) / Period));
        }

        long start = rows.Start(row);
        nint length = rows.Length(row);
        inputs->Pre.Selected = row;
        for (nint done = 0; done < length; done += Piece)
        {
            nint count = Find(rows.Columns + start + done, Math.Min(Piece, length - done), firstAtTime[since]);
            ApplyFound(start + done, count, firstAtTime[since + 1]);
        }
    }

    public override void Restart(long step)
    {
        base.Restart(step);
        newest.Write().Clear();
        Array.Clear(counts);

        // Position 0 stands for no record.
        end = 1;
    }

    /// <summary>
    /// Looks up a batch of records, and returns a bit for each that the row has missed. A branch would be taken at
    /// random.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static ulong Missed<TKey>(uint* table, TKey* keys, nint count, T minusHad, uint* found)
        where TKey : unmanaged
    {
        ulong missed = 0;
        for (nint at = 0; at < count; at += T.Width)
        {
            T record = T.Gather((float*)table, keys + at);
            T.Store((float*)found + at, record);
            missed |= (ulong)T.ToBits(T.IntegerToFloat(T.AddBits(record, minusHad)) > 0f) << (int)at;
        }

        return missed & (ulong.MaxValue >> (Batch - (int)count));
    }

    /// <summary>Lists each synapse's newest missed spike, then those before. Returns their number.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private nint Find(TIndex* columns, nint length, uint firstMissed)
    {
        uint* slots = listedSlots.Pointer;
        uint* listed = listedRecords.Pointer;
        uint* found = candidates.Pointer;
        T minusHad = T.FromBits(1 - firstMissed);
        nint count = 0;
        for (nint first = 0; first < length; first += Batch)
        {
            nint batch = Math.Min(Batch, length - first);
            ulong missed = Missed(newest.Pointer, columns + first, batch, minusHad, found);
            packing.Copy(everySlot.Pointer + first, batch, missed, slots + count);
            packing.Copy(found, batch, missed, listed + count);
            count += (nint)ulong.PopCount(missed);
        }

        for (nint first = 0, batch; first < count; first += batch)
        {
            batch = Math.Min(Batch, count - first);
            ulong missed = Missed(records.Pointer + Earlier, listed + first, batch, minusHad, found);
            packing.Copy(slots + first, batch, missed, slots + count);
            packing.Copy(found, batch, missed, listed + count);
            count += (nint)ulong.PopCount(missed);
        }

        return count;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void ApplyFound(long start, nint count, uint firstOfSecondStep)
    {
        TRule rule = prepared;
        RuleInputs* shared = inputs;
        float* weights = (float*)shared->States[0] + start;
        uint* all = records.Pointer;
        float* traces = pre.Pointer;
        uint* slots = listedSlots.Pointer;
        uint* listed = listedRecords.Pointer;
        for (nint at = count - 1; at >= 0; at--)
        {
            uint* record = all + listed[at];
            nuint time = record[Time];
            if (listed[at] < firstOfSecondStep)
            {
                time %= Period;
            }

            rule.PostSpike<TOne, ListedSynapse>(new(this, shared, weights, start, slots[at], record, traces, time));
        }
    }

    /// <summary>One synapse at one logged spike, in every lane.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct ListedSynapse(
        ListBacklog<T, TOne, TRule, TIndex> backlog,
        RuleInputs* inputs,
        float* weights,
        long start,
        nuint slot,
        uint* record,
        float* pre,
        nuint time
    ) : ISynapse<TOne>
    {
        public TOne Weight
        {
            [MethodImpl(AggressiveInlining)]
            get => weights[slot];
            [MethodImpl(AggressiveInlining)]
            set => weights[slot] = TOne.First(value);
        }

        public TOne SourceId => (float)inputs->SourceOf(inputs->Pre.Selected);

        public TOne TargetId => (float)inputs->TargetIds[Indices.At(backlog.rows.Columns + start, (nint)slot)];

        public TOne this[int state]
        {
            [MethodImpl(AggressiveInlining)]
            get => ((float*)inputs->States[state] + start)[slot];
            [MethodImpl(AggressiveInlining)]
            set => ((float*)inputs->States[state] + start)[slot] = TOne.First(value);
        }

        [MethodImpl(AggressiveInlining)]
        public TOne Pre(int trace)
        {
            float* scales = pre + (trace * (Period + Periods));
            return (TOne)scales[time % Period] * scales[Period + (time / Period)];
        }

        [MethodImpl(AggressiveInlining)]
        public TOne Post(int trace) => ((float*)record)[Values + trace];

        [MethodImpl(AggressiveInlining)]
        public TOne Signal(int index) => Post(backlog.postTraces + index);
    }
}

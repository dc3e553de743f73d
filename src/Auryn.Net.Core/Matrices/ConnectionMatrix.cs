using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>A storage that can carry a running connection.</summary>
public abstract class ConnectionMatrix : SynapticMatrix
{
    private float sharedWeight;

    private protected ConnectionMatrix(MatrixType type, int rows, Partition targets)
    {
        Type = type;
        RowCount = rows;
        Targets = targets;
    }

    /// <summary>The type of storage.</summary>
    public MatrixType Type { get; }

    /// <summary>Whether one value stands for all weights, so that there is no weight array.</summary>
    public bool HasSharedWeight => States.Length == 0;

    internal sealed override ConnectionMatrix Storage => this;

    internal int RowCount { get; }

    internal Partition Targets { get; }

    internal long SynapseCount { get; set; }

    /// <summary>One vector per synaptic state, the weights first. Empty while the weight is shared.</summary>
    internal StateVector[] States { get; set; } = [];

    /// <summary>Null unless the rows are stored by delay, and only then by target.</summary>
    internal DelayIndex? Delays { get; private protected set; }

    internal float SharedWeight
    {
        get => sharedWeight;
        set
        {
            sharedWeight = value;
            Changed?.Invoke();
        }
    }

    /// <summary>Called when synapses, arrays or the shared weight have changed, so that engines look again.</summary>
    internal Action? Changed { get; set; }

    /// <summary>The arrays that say which synapses exist.</summary>
    internal abstract IEnumerable<HostArray> Structure { get; }

    internal virtual IEnumerable<HostArray> Arrays => Structure.Concat(States.Select(state => state.Values));

    /// <summary>The memory outside <see cref="Arrays"/>.</summary>
    internal virtual long BookkeepingBytes => Delays?.Bytes ?? 0;

    /// <summary>The length of a state array, padding included.</summary>
    internal abstract long Capacity { get; }

    internal abstract MatrixRow OpenRow(int pre);

    /// <summary>A row in whatever order is quickest.</summary>
    internal virtual MatrixRow OpenStoredRow(int pre) => OpenRow(pre);

    /// <summary>The position of the first synapse from a neuron onto a local column, or -1.</summary>
    internal abstract long Find(int pre, int column);

    internal virtual IEnumerable<LineEntry> ColumnEntries(int column) =>
        Enumerable
            .Range(0, RowCount)
            .Select(pre => new LineEntry(pre, Find(pre, column)))
            .Where(entry => entry.Position >= 0);

    internal virtual void Insert(int pre, int column, float weight) =>
        throw new InputException(
            $"There is no synapse from {pre} to {Targets.Global(column)}, and {Type.Name()} has a fixed structure. "
                + "Use the matrix type Dynamic to insert while running, or Sparse to insert before the first run."
        );

    internal virtual void RequireRemovable() =>
        throw new InputException(
            $"{Type.Name()} has a fixed structure. "
                + "Set the weight to 0, or use the matrix type Dynamic to remove synapses."
        );

    internal virtual void Erase(int pre, int column, long position) => RequireRemovable();

    internal float WeightAt(long position) => HasSharedWeight ? SharedWeight : States[0].Values.Get(position);

    [MethodImpl(AggressiveInlining)]
    internal float ValueOf(in Synapse synapse, int state) =>
        state == 0 ? synapse.Weight : States[state].Values.Get(synapse.Position);

    internal void SetWeightAt(long position, float weight)
    {
        if (!HasSharedWeight || weight != SharedWeight)
        {
            UseIndividualWeights("a weight for one synapse");
            States[0].Values.Set(position, weight);
        }
    }

    /// <summary>Gives every synapse a weight of its own, unless the type forbids it.</summary>
    internal void UseIndividualWeights(string purpose)
    {
        if (HasSharedWeight)
        {
            Type.RequireIndividualWeights(purpose);
            StateVector weights = NewState();
            weights.Fill(SharedWeight);
            States = [weights];
            Changed?.Invoke();
        }
    }

    internal virtual StateVector NewState() => new(Capacity) { Length = Capacity };

    /// <summary>Replaces the weight of each synapse from some rows by a function of pre, post and weight.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void Transform(Func<int, bool> rows, Func<int, int, float, float> change)
    {
        for (int pre = 0; pre < RowCount; pre++)
        {
            if (!rows(pre))
            {
                continue;
            }

            MatrixRow row = OpenStoredRow(pre);
            Span<float> weights = row.WritableWeights();
            while (row.MoveNext())
            {
                weights[row.Slot] = change(pre, Targets.Global(row.Column), weights[row.Slot]);
            }
        }
    }

    /// <summary>
    /// Draws the weights in a block, each from its own pair of ids, and so the same on any number of ranks.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    internal virtual void Draw(Initializer weight, ulong key, IdRange pres, IdRange posts)
    {
        List<int> targets = [];
        List<int> slots = [];
        List<float> drawn = [];
        for (int pre = pres.Start; pre < pres.End; pre++)
        {
            targets.Clear();
            slots.Clear();
            MatrixRow row = OpenRow(pre);
            while (row.MoveNext())
            {
                int post = Targets.Global(row.Column);
                if (posts.Contains(post))
                {
                    targets.Add(post);
                    slots.Add(row.Slot);
                }
            }

            CollectionsMarshal.SetCount(drawn, targets.Count);
            weight.DrawRow(key, pre, CollectionsMarshal.AsSpan(targets), CollectionsMarshal.AsSpan(drawn));
            Span<float> weights = row.WritableWeights();
            for (int at = 0; at < slots.Count; at++)
            {
                weights[slots[at]] = drawn[at];
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    internal Tally TallyState(int state)
    {
        var tally = new Tally();
        if (HasSharedWeight)
        {
            tally.Add(SharedWeight, SynapseCount);
            return tally;
        }

        for (int pre = 0; pre < RowCount; pre++)
        {
            MatrixRow row = OpenStoredRow(pre);
            if (row.FillsItsSlots)
            {
                tally.Add(row.ValuesOf(state));
                continue;
            }

            foreach (Synapse synapse in row)
            {
                tally.Add(ValueOf(synapse, state), 1);
            }
        }

        return tally;
    }

    /// <summary>The number of synapses onto each local column.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal long[] CountInputs()
    {
        long[] counts = new long[Targets.Count];
        for (int pre = 0; pre < RowCount; pre++)
        {
            for (MatrixRow row = OpenStoredRow(pre); row.MoveNext(); )
            {
                counts[row.Column]++;
            }
        }

        return counts;
    }

    /// <summary>Takes one batch of the synapses that the matrix was sized for. Columns are local.</summary>
    internal abstract void Place(ReadOnlySpan<MatrixEntry> synapses);

    /// <summary>Ends the filling, and returns the number of synapses that repeat a pair.</summary>
    internal virtual long EndPlacing() => 0;

    private protected InputException RepeatedPair(int pre, int column) =>
        new(
            $"There are two synapses from {pre} to {Targets.Global(column)}, "
                + $"and {Type.Name()} holds only one per pair. Use SimpleMatrix or a SPARSE type."
        );
}

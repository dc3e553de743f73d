namespace Auryn.Net;

/// <summary>
/// A weight for every pair of neurons, or one for all. An absent synapse is a zero that a bit marks as absent,
/// so that it neither learns nor is saved.
/// </summary>
public sealed class DenseMatrix : ConnectionMatrix
{
    internal DenseMatrix(MatrixType type, int rows, Partition targets, long synapses)
        : base(type, rows, targets)
    {
        Pitch = PitchFor(targets.Count);
        SynapseCount = synapses;
        Present = type.IsGlobal() ? null : new(rows, targets.Count);
        if (Present is null && synapses != (long)rows * targets.Count)
        {
            throw new InputException(
                $"{type.Name()} connects all to all, but the connectivity leaves pairs out "
                    + "(a sparseness leaves out autapses). Use AllToAll, or DENSE_INDIVIDUALG, or BITMASK_GLOBALG."
            );
        }
    }

    /// <summary>The distance between rows: whole vectors.</summary>
    internal int Pitch { get; }

    /// <summary>Which synapses exist; null if all do.</summary>
    internal BitRows? Present { get; }

    internal override IEnumerable<HostArray> Structure => Present is null ? [] : [Present.Words, Present.Lengths];

    internal override long Capacity => (long)RowCount * Pitch;

    internal static int PitchFor(int targets) => (targets + 15) & ~15;

    internal override MatrixRow OpenRow(int pre) =>
        new(this, (long)pre * Pitch, Targets.Count, Present?.Lengths.Get(pre) ?? Targets.Count)
        {
            Bits = Present is null ? [] : Present.Row(pre),
        };

    internal override long Find(int pre, int column) =>
        Present?.Get(pre, column) == false ? -1 : ((long)pre * Pitch) + column;

    internal override void Insert(int pre, int column, float weight) => Change(pre, column, weight, present: true);

    internal override void RequireRemovable() => Type.RequireIndividualWeights("the removal of one synapse");

    internal override void Erase(int pre, int column, long position) => Change(pre, column, 0, present: false);

    [MethodImpl(AggressiveOptimization)]
    internal override void Place(ReadOnlySpan<MatrixEntry> synapses)
    {
        foreach (ref readonly MatrixEntry synapse in Present is null ? [] : synapses)
        {
            if (!Present!.Set(synapse.Row, synapse.Column, present: true))
            {
                throw RepeatedPair(synapse.Row, synapse.Column);
            }

            States[0].Values.Set(((long)synapse.Row * Pitch) + synapse.Column, synapse.Value);
        }
    }

    /// <summary>Undoes what operations on the whole weight vector did to absent synapses.</summary>
    internal void ZeroAbsent()
    {
        for (int pre = 0; pre < RowCount; pre++)
        {
            Span<float> weights = States[0].Values.Write((long)pre * Pitch, Pitch);
            for (int column = 0; column < Pitch; column++)
            {
                weights[column] = Present!.Get(pre, column) ? weights[column] : 0;
            }
        }
    }

    private void Change(int pre, int column, float weight, bool present)
    {
        Present!.Set(pre, column, present);
        States[0].Values.Set(((long)pre * Pitch) + column, weight);
        SynapseCount += present ? 1 : -1;
        Changed?.Invoke();
    }
}

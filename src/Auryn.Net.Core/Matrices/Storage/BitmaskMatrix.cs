namespace Auryn.Net;

/// <summary>One bit per pair of neurons, and one weight for all. Rows are padded to 512 bits.</summary>
public sealed class BitmaskMatrix : ConnectionMatrix
{
    internal BitmaskMatrix(MatrixType type, int rows, Partition targets, long synapses)
        : base(type, rows, targets)
    {
        Bits = new(rows, targets.Count);
        SynapseCount = synapses;
    }

    internal BitRows Bits { get; }

    internal override IEnumerable<HostArray> Structure => [Bits.Words, Bits.Lengths];

    internal override long Capacity => 0;

    internal override MatrixRow OpenRow(int pre) =>
        new(this, 0, Targets.Count, Bits.Lengths.Get(pre)) { Bits = Bits.Row(pre) };

    internal override long Find(int pre, int column) => Bits.Get(pre, column) ? column : -1;

    [MethodImpl(AggressiveOptimization)]
    internal override void Place(ReadOnlySpan<MatrixEntry> synapses)
    {
        foreach (ref readonly MatrixEntry synapse in synapses)
        {
            if (!Bits.Set(synapse.Row, synapse.Column, present: true))
            {
                throw RepeatedPair(synapse.Row, synapse.Column);
            }
        }
    }
}

namespace Auryn.Net;

internal sealed class MatrixConnectivity(SynapticMatrix matrix) : Connectivity
{
    internal override bool HasWeights => true;

    internal override Connectivity? WholeRows => matrix.Storage.Targets.IsWhole ? this : null;

    /// <summary>Copies the states beyond the weight into a matrix that was built from this connectivity.</summary>
    public void CopyFurtherStates(ComplexMatrix copy)
    {
        StateVector[] states = matrix.Storage.States;
        copy.StateCount = Math.Max(copy.StateCount, states.Length);
        long position = 0;
        for (int pre = 0; pre < matrix.Rows && states.Length > 1; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                if (copy.Owns(synapse.Post))
                {
                    for (int state = 1; state < states.Length; state++)
                    {
                        copy.States[state][position] = states[state][synapse.Position];
                    }

                    position++;
                }
            }
        }
    }

    internal override double ExpectedSynapses(Wiring wiring) =>
        (double)matrix.Count * matrix.Columns / Math.Max(1, matrix.Storage.Targets.Count);

    [MethodImpl(AggressiveOptimization)]
    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        Partition held = matrix.Storage.Targets;
        Partition needed = wiring.Targets;
        Check.That(
            (matrix.Rows, matrix.Columns) == (wiring.Sources, needed.Size),
            $"The matrix is {matrix.Rows} x {matrix.Columns}, but the groups need {wiring.Sources} x {needed.Size}."
        );
        Check.That(
            Enumerable.Range(0, needed.Count).All(column => held.Local(needed.Global(column)) >= 0),
            "The matrix belongs to a group that is placed differently, so this rank lacks some of its columns. "
                + "Save it and load the file."
        );
        for (int pre = 0; pre < matrix.Rows; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                sink.AddIfOwn(needed, pre, synapse.Post, synapse.Weight);
            }
        }
    }
}

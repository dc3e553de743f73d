namespace Auryn.Net;

/// <summary>
/// Compressed rows with several states per synapse, each in one contiguous vector. State 0 is the weight.
/// </summary>
public sealed class ComplexMatrix : SimpleMatrix
{
    /// <summary>Creates an empty matrix with room for <paramref name="capacity"/> synapses.</summary>
    public ComplexMatrix(int rows, int columns, long capacity, int states = 1)
        : base(MatrixType.ComplexMatrix, rows, columns, capacity) => StateCount = states;

    internal ComplexMatrix(Partition targets, MatrixSurvey survey)
        : base(MatrixType.ComplexMatrix, targets, survey) { }

    /// <summary>
    /// The number of states per synapse. It can be set after filling: the values stay, and new states are 0.
    /// </summary>
    public int StateCount
    {
        get => States.Length;
        set
        {
            Check.That(
                value >= StatesInUse,
                $"The matrix needs at least {StatesInUse} state(s): the weight, and those of its learning rule."
            );
            States =
            [
                .. Enumerable.Range(0, value).Select(state => state < States.Length ? States[state] : NewState()),
            ];
            Changed?.Invoke();
        }
    }

    internal int StatesInUse { get; set; } = 1;

    /// <summary>One state of all synapses on this rank.</summary>
    public StateVector GetStateVector(int state)
    {
        if ((uint)state >= (uint)States.Length)
        {
            throw new InputException(
                $"There is no state {state}: states count from 0, and the matrix has {States.Length}. "
                    + "Set StateCount for more."
            );
        }

        return States[state];
    }

    /// <summary>
    /// Fills a state from synapses with local columns. Returns whether they are exactly this matrix's.
    /// </summary>
    internal bool TryFill(int state, Connectivity values, Wiring wiring)
    {
        StateCount = Math.Max(StateCount, state + 1);
        long filled = 0;
        long position = 0;
        var last = new MatrixEntry(-1, -1, 0);
        bool fits = true;
        var sink = new SynapseSink(0, entries =>
        {
            foreach (MatrixEntry entry in entries)
            {
                bool repeats = entry.Row == last.Row && entry.Column == last.Column;
                position = repeats ? position + 1 : Find(entry.Row, entry.Column);
                fits &= position >= 0 && position < SynapseCount && ColumnAt(position) == entry.Column;
                if (fits)
                {
                    States[state][position] = entry.Value;
                    last = entry;
                    filled++;
                }
            }
        });
        values.Emit(wiring, sink);
        sink.Flush();
        return fits && filled == SynapseCount;
    }
}

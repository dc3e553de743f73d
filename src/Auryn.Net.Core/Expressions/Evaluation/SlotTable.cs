namespace Auryn.Net;

/// <summary>
/// The slots of compiled text, as floats. If any follows the time, there is a row for each step of a window, and the
/// row of a step is at <c>step % Rows</c>.
/// </summary>
internal sealed class SlotTable
{
    /// <summary>No window is longer.</summary>
    public const int TimedRows = 128;

    private readonly Evaluator timed;
    private readonly double[] timedInputs;
    private readonly double[] timedValues;
    private readonly int timeInput;
    private readonly double dt;

    /// <param name="slots">What each slot holds.</param>
    /// <param name="valueOf">The value of each symbol other than the time.</param>
    /// <param name="dt">The time step.</param>
    public SlotTable(IReadOnlyList<Expr> slots, Func<Expr, double> valueOf, double dt)
    {
        this.dt = dt;
        TimedSlots = [.. Enumerable.Range(0, slots.Count).Where(slot => slots[slot].Varies == Varies.PerStep)];
        var withNumbers = new Substitution(leaf =>
            leaf is { Operation: Operation.Symbol, Varies: Varies.Never } ? valueOf(leaf) : (Expr?)null
        );
        Expr[] folded = [.. slots.Select(withNumbers.Apply)];
        Fixed = slots.Count == 0 ? [0] : [.. folded.Select(slot => (float)slot.Number)];
        timed = new(TimedSlots.Select(slot => folded[slot]));
        timeInput = timed.Inputs.Count - 1;
        timedInputs = new double[timed.Inputs.Count];
        timedValues = new double[TimedSlots.Length];
        Timetable = TimedSlots.Length > 0 ? new(TimedRows * Fixed.Length) : null;
    }

    /// <summary>One row, right for the slots that do not follow the time. It has at least one float.</summary>
    public float[] Fixed { get; }

    public int[] TimedSlots { get; }

    /// <summary>The rows of the steps, or null if no slot follows the time.</summary>
    public HostArray<float>? Timetable { get; }

    /// <summary>The slots in a step of the window that has been filled.</summary>
    public ReadOnlySpan<float> RowOf(long step) => Timetable!.Read(step % TimedRows * Fixed.Length, Fixed.Length);

    /// <summary>Works out the rows of a window's steps.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Fill(long start, int steps)
    {
        for (long step = start; Timetable is not null && step < start + steps; step++)
        {
            if (timeInput >= 0)
            {
                timedInputs[timeInput] = step * dt;
            }

            timed.Run(timedInputs, timedValues);
            Span<float> row = Timetable.Write(step % TimedRows * Fixed.Length, Fixed.Length);
            Fixed.CopyTo(row);
            for (int at = 0; at < TimedSlots.Length; at++)
            {
                row[TimedSlots[at]] = (float)timedValues[at];
            }
        }
    }
}

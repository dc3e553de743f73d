namespace Auryn.Net;

/// <summary>
/// Connectivity of your own, in GeNN's form: rows are built independently, by calling <see cref="Build"/> until
/// it ends the row. Every rank builds every row, more than once, so keep all state in <typeparamref name="TState"/>.
/// </summary>
/// <typeparam name="TState">The row-build state.</typeparam>
public abstract class ConnectivitySnippet<TState> : Connectivity
{
    /// <summary>Creates a snippet.</summary>
    protected ConnectivitySnippet() { }

    internal sealed override bool IsUserCode => true;

    /// <summary>The state with which each row starts.</summary>
    protected abstract TState StartRow();

    /// <summary>Adds synapses to the row, in any order, or ends it.</summary>
    protected abstract void Build(ref TState state, RowBuilder row);

    /// <summary>The most synapses that a row may have, or null for no limit.</summary>
    protected virtual int? MaxRowLength(int numPre, int numPost) => null;

    /// <summary>The most synapses that a column may have, or null for no limit.</summary>
    protected virtual int? MaxColumnLength(int numPre, int numPost) => null;

    internal sealed override RowAndColumnLimits Limits(Wiring wiring) =>
        RowAndColumnLimits.Checked(
            MaxRowLength(wiring.Sources, wiring.Targets.Size),
            MaxColumnLength(wiring.Sources, wiring.Targets.Size)
        );

    internal sealed override double ExpectedSynapses(Wiring wiring)
    {
        int samples = Math.Min(wiring.Sources, 64);
        var row = new RowBuilder(wiring, new(0, _ => { }));
        IEnumerable<int> sampled = Enumerable
            .Range(0, samples)
            .Select(sample => (int)((long)sample * wiring.Sources / samples));
        return sampled.Average(pre => BuildRow(row, pre)) * wiring.Sources;
    }

    internal sealed override void Emit(Wiring wiring, SynapseSink sink)
    {
        var row = new RowBuilder(wiring, sink);
        for (int pre = 0; pre < wiring.Sources; pre++)
        {
            BuildRow(row, pre);
        }
    }

    private long BuildRow(RowBuilder row, int pre)
    {
        TState state = StartRow();
        row.Start(pre);
        for (long calls = 0; !row.HasEnded; calls++)
        {
            if (calls > (16L * row.NumPost) + 10_000_000)
            {
                throw new InputException(
                    $"{GetType().Name} has not ended row {pre} after {calls} calls. "
                        + "Call EndRow when the row is complete."
                );
            }

            Build(ref state, row);
        }

        return row.Length;
    }
}

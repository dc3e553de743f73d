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
        return Enumerable
                .Range(0, samples)
                .Average(sample => BuildRow(row, (int)((long)sample * wiring.Sources / samples))) * wiring.Sources;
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
                    $"{GetType().Name} has not ended row {pre} after {calls} calls. Call EndRow when the row is complete."
                );
            }

            Build(ref state, row);
        }

        return row.Length;
    }
}

/// <summary>The row that a snippet is building.</summary>
public sealed class RowBuilder
{
    private readonly Wiring wiring;
    private readonly SynapseSink sink;
    private RandomSource random;

    internal RowBuilder(Wiring wiring, SynapseSink sink) => (this.wiring, this.sink) = (wiring, sink);

    /// <summary>The presynaptic neuron.</summary>
    public int IdPre { get; private set; }

    /// <summary>The size of the presynaptic group.</summary>
    public int NumPre => wiring.Sources;

    /// <summary>The size of the postsynaptic group.</summary>
    public int NumPost => wiring.Targets.Size;

    /// <summary>This row's random numbers.</summary>
    public ref RandomSource Random => ref random;

    internal bool HasEnded { get; private set; }

    internal long Length { get; private set; }

    /// <summary>Adds a synapse onto a global id. Adding it twice makes two synapses.</summary>
    public void AddSynapse(int post)
    {
        if (HasEnded)
        {
            return;
        }

        if ((uint)post >= (uint)NumPost)
        {
            throw new InputException(
                $"Row {IdPre} adds a synapse onto {post}, but the targets are 0 to {NumPost - 1}."
            );
        }

        Length++;
        if (wiring.Targets.Local(post) is >= 0 and int column)
        {
            sink.Add(IdPre, column);
        }
    }

    /// <summary>Ends the row: the snippet is not called again, and what this call still adds is ignored.</summary>
    public void EndRow() => HasEnded = true;

    internal void Start(int pre) => (IdPre, HasEnded, Length, random) = (pre, false, 0, new(wiring.Key, (ulong)pre));
}

internal sealed class FixedNumberPostSnippet(int number) : ConnectivitySnippet<int>
{
    protected override int StartRow() => number;

    protected override void Build(ref int state, RowBuilder row)
    {
        for (; state > 0; state--)
        {
            row.AddSynapse(row.Random.NextInteger(row.NumPost));
        }

        row.EndRow();
    }
}

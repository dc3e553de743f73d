namespace Auryn.Net;

/// <summary>The row that a snippet is building.</summary>
public sealed class RowBuilder
{
    private readonly Wiring wiring;
    private readonly SynapseSink sink;
    private RandomSource random;

    internal RowBuilder(Wiring wiring, SynapseSink sink)
    {
        this.wiring = wiring;
        this.sink = sink;
    }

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
        int column = wiring.Targets.Local(post);
        if (column >= 0)
        {
            sink.Add(IdPre, column);
        }
    }

    /// <summary>Ends the row: the snippet is not called again, and what this call still adds is ignored.</summary>
    public void EndRow() => HasEnded = true;

    internal void Start(int pre)
    {
        IdPre = pre;
        HasEnded = false;
        Length = 0;
        random = new(wiring.Key, (ulong)pre);
    }
}

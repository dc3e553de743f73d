namespace Auryn.Net;

/// <summary>Replays the spikes of a file, each at its nearest step. Two in one step are both sent.</summary>
internal sealed class FileInputGroup : SpikingGroup
{
    private readonly SpikeTape declared;
    private bool knowsEnd;

    public FileInputGroup(
        Network network,
        string name,
        int size,
        string file,
        bool loop,
        double? period,
        GroupOptions options,
        SpikeFileOptions? format = null
    )
        : base(network, name, size, options)
    {
        declared = new(this, file, loop, period, format);
        Tape = declared;
        Tapes = [(declared, network.Clock)];
    }

    public SpikeTape Tape { get; set; }

    /// <summary>Every file that the group has been given, and the step at which it takes effect.</summary>
    public List<(SpikeTape Tape, long Start)> Tapes { get; }

    internal override string ModelName => "FileInput";

    internal override string Structure => $"{base.Structure}, {declared.Description}";

    /// <summary>A program may give each rank the spikes under a name of its own.</summary>
    internal string StructureWithoutFile => base.Structure + declared.Reading;

    [MethodImpl(AggressiveOptimization)]
    public void Emit(long start, int count)
    {
        for (long step = start; step < start + count; step++)
        {
            Fired.Append(Tape.At(step));
        }
    }

    /// <summary>Warns of files that lie outside the run. Only the first call counts, which may plan ahead.</summary>
    public void ExpectEnd(long end)
    {
        if (!knowsEnd)
        {
            knowsEnd = true;
            Tapes.ForEach(entry => entry.Tape.WarnIfOutside(entry.Start, end));
        }
    }

    internal override void Build() => Tape.Load();

    private protected override void Prepare(object model) =>
        throw new InputException("A FileInput group has no parameters.");
}

namespace Auryn.Net;

/// <summary>Replays the spikes of a file, each at its nearest step. Two in one step are both sent.</summary>
internal sealed class FileInputGroup : SpikingGroup
{
    private readonly SpikeTape declared;

    public FileInputGroup(
        Network network,
        string name,
        int size,
        string file,
        bool loop,
        double? period,
        GroupOptions options
    )
        : base(network, name, size, options)
    {
        declared = new(this, file, loop, period);
        Tape = declared;
    }

    public SpikeTape Tape { get; set; }

    internal override string ModelName => "FileInput";

    internal override string Structure => $"{base.Structure}, {declared.Description}";

    /// <summary>A program may give each rank the spikes under a name of its own.</summary>
    internal string StructureWithoutFile => base.Structure + declared.Repetition;

    [MethodImpl(AggressiveOptimization)]
    public void Emit(long start, int count)
    {
        for (long step = start; step < start + count; step++)
        {
            Fired.Append(Tape.At(step));
        }
    }

    internal override void Build() => Tape.Load();

    private protected override void Prepare(object model) =>
        throw new InputException("A FileInput group has no parameters.");
}

using MessagePack;

namespace Auryn.Net;

// Each of these is stored as an array, in the order of its keys. That order is the checkpoint's format.

/// <summary>What a manifest says of the checkpoint as a whole.</summary>
/// <param name="Generation">The subfolder of the ranks' files.</param>
/// <param name="Ranks">The number of ranks that wrote it.</param>
/// <param name="Clock">The steps taken.</param>
/// <param name="OutputFolder">The output folder, as seen from the checkpoint's.</param>
[MessagePackObject]
internal sealed record CheckpointHead(
    [property: Key(0)] string Generation,
    [property: Key(1)] int Ranks,
    [property: Key(2)] long Clock,
    [property: Key(3)] string OutputFolder
);

/// <summary>Which checkpoint and rank a file belongs to.</summary>
[MessagePackObject]
internal sealed record RankFileHead([property: Key(0)] string Generation, [property: Key(1)] int Rank);

/// <summary>One thing about a model, in words.</summary>
[MessagePackObject]
internal sealed record ModelFact([property: Key(0)] string Subject, [property: Key(1)] string Fact);

[MessagePackObject]
internal sealed record StoredParameter([property: Key(0)] string Name, [property: Key(1)] double Value);

/// <summary>The model as it was declared, and each part's parameters as they were at the checkpoint.</summary>
[MessagePackObject]
internal sealed record StoredModel(
    [property: Key(0)] ModelFact[] Facts,
    [property: Key(1)] StoredParameter[][] Parameters
);

/// <summary>What all ranks together hold of a connection.</summary>
/// <param name="Synapses">The number of synapses.</param>
/// <param name="States">The number of values of each.</param>
/// <param name="Learning">Whether its rule is on.</param>
/// <param name="Births">The step at which each trace began.</param>
/// <param name="MayRepeatPairs">Whether two synapses may join the same neurons.</param>
[MessagePackObject]
internal sealed record ConnectionHead(
    [property: Key(0)] long Synapses,
    [property: Key(1)] int States,
    [property: Key(2)] bool Learning,
    [property: Key(3)] long[] Births,
    [property: Key(4)] bool MayRepeatPairs
);

/// <summary>A monitor's label, made unique, with the clock of its last sample and its fields by name.</summary>
[MessagePackObject]
internal sealed record StoredMonitor(
    [property: Key(0)] string Label,
    [property: Key(1)] long LastSample,
    [property: Key(2)] Dictionary<string, byte[]> Fields
);

[MessagePackObject]
internal sealed record StoredMark(
    [property: Key(0)] string File,
    [property: Key(1)] int Rank,
    [property: Key(2)] long Length,
    [property: Key(3)] ulong TailHash
)
{
    public static StoredMark Of(RecordingMark mark) => new(mark.File, mark.Rank, mark.Length, mark.TailHash);

    public RecordingMark ToMark() => new(File, Rank, Length, TailHash);
}

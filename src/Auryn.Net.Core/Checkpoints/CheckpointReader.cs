using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>
/// Puts a network that has been declared, but has not run, into the state of a checkpoint from any number of ranks.
/// </summary>
internal sealed class CheckpointReader
{
    private readonly Network network;
    private readonly string folder,
        generation,
        outputFolder;
    private readonly RecordFile.Reader manifest;
    private readonly RecordFile.Reader?[] rankFiles;
    private readonly Dictionary<SpikingGroup, RecordFile.Reader[]> sources = [];
    private readonly List<(NetworkPart Part, object Model)> newModels = [];
    private readonly long clock;

    public CheckpointReader(Network network, string folder)
    {
        (this.network, this.folder) = (network, folder);
        manifest = File.Exists(Manifest(folder))
            ? new(Manifest(folder))
            : throw new InputException(
                folder,
                0,
                $"there is no checkpoint here: {Path.GetFileName(Manifest(folder))} is missing."
            );
        (generation, int ranks, clock, outputFolder) = CheckpointLayout.HeadOf(manifest);
        rankFiles = new RecordFile.Reader?[ranks];
    }

    /// <summary>Refuses another model, and gives this one the parameters that it had at the checkpoint.</summary>
    public void RestoreParameters((string, string)[] facts, bool acceptNewParameters)
    {
        ((string, string)[] stored, (string Name, float Value)[][] parameters) = manifest.Read<(
            (string, string)[],
            (string, float)[][]
        )>(Model);
        HashSet<NetworkPart> changed = ModelFacts.Compare(folder, network, facts, stored, acceptNewParameters);
        foreach (
            (NetworkPart part, (string Name, float Value)[] values) in network
                .Parts.Zip(parameters)
                .Where(entry => entry.Second.Length > 0)
        )
        {
            if (changed.Contains(part))
            {
                newModels.Add((part, part.Model!));
            }

            part.Replace(
                values.Aggregate(part.Model!, (model, parameter) =>
                    Parameters.With(model, parameter.Name, parameter.Value)
                )
            );
        }
    }

    public long SynapsesOf(SparseConnection connection) => HeadOf(network.Connections.IndexOf(connection)).Synapses;

    public void RestoreState(MonitorFields monitors, Recorder recorder)
    {
        recorder.Resume(
            [
                .. manifest
                    .Read<(string, int, long, ulong)[]>(Recordings)
                    .Select(mark => new RecordingMark(mark.Item1, mark.Item2, mark.Item3, mark.Item4)),
            ],
            Path.GetFullPath(Path.Combine(folder, outputFolder))
        );
        network.Clock = clock;
        foreach ((int at, SpikingGroup group) in network.Groups.Index())
        {
            group.RestoreSpikes(manifest.Read<int[][]>(GroupKey(at, "in flight")));
        }

        foreach ((int at, SparseConnection connection) in network.Connections.Index())
        {
            RestoreConnection(at, connection);
        }

        foreach (StoredArray array in Arrays(network))
        {
            RestoreArray(array);
        }

        // Only now, so that traces are carried over from the old time constants as in a running network.
        newModels.ForEach(entry => entry.Part.Replace(entry.Model));
        monitors.Restore(folder, manifest.Read<(string, long, Dictionary<string, byte[]>)[]>(Monitors));

        // Whether damage is refused must not depend on which records this placement needs.
        for (int rank = network.Ranks.Rank; rank < rankFiles.Length; rank += network.Ranks.Size)
        {
            Open(rank).VerifyRest();
        }
    }

    private (long Synapses, int States, bool Learning, long[] Births, bool MayRepeatPairs) HeadOf(int connection) =>
        manifest.Read<(long, int, bool, long[], bool)>(ConnectionKey(connection, Head));

    private void RestoreConnection(int at, SparseConnection connection)
    {
        (_, int states, connection.Learning, long[] births, bool mayRepeatPairs) = HeadOf(at);
        RecordFile.Reader[] files = FilesOf(connection.Target);
        connection.Store.Restore(new StoredSynapses(files, at, 0, mayRepeatPairs));
        for (int state = 1; state < states; state++)
        {
            Check.That(
                connection.Store.Matrix is ComplexMatrix complex
                    && complex.TryFill(state, new StoredSynapses(files, at, state), connection.Store.Builder.Wiring),
                $"The checkpoint has {states} states for each synapse of {connection}. Declare it as a ComplexMatrix."
            );
        }

        connection.Plasticity?.Start(births);
    }

    private void RestoreArray(StoredArray array)
    {
        Span<float> values = array.Values.Write(array.Start, array.Count);
        if (array.Group is not { } group)
        {
            manifest.ReadArray<float>(array.Key).CopyTo(values);
            return;
        }

        foreach (RecordFile.Reader file in FilesOf(group))
        {
            ReadOnlySpan<int> ids = IdsIn(file, group);
            ReadOnlySpan<float> stored = file.ReadArray<float>(array.Key);
            for (int at = 0; at < ids.Length; at++)
            {
                if (group.Own.Local(ids[at]) is >= 0 and int local)
                {
                    values[local] = stored[at];
                }
            }
        }
    }

    /// <summary>
    /// The files that hold any of this rank's neurons. If the placement is as it was, no other is opened.
    /// </summary>
    private RecordFile.Reader[] FilesOf(NeuronGroup group)
    {
        if (!sources.TryGetValue(group, out RecordFile.Reader[]? files))
        {
            int rank = network.Ranks.Rank;
            sources[group] = files =
                rank < rankFiles.Length && IdsIn(Open(rank), group).SequenceEqual(group.Ids.Read(0, group.Own.Count))
                    ? [Open(rank)]
                    :
                    [
                        .. Enumerable
                            .Range(0, rankFiles.Length)
                            .Select(Open)
                            .Where(file => IdsIn(file, group).ToArray().Any(group.Owns)),
                    ];
        }

        return files;
    }

    private ReadOnlySpan<int> IdsIn(RecordFile.Reader file, NeuronGroup group) =>
        file.ReadArray<int>(GroupKey(network.Groups.IndexOf(group), "ids"));

    private RecordFile.Reader Open(int rank)
    {
        if (rankFiles[rank] is null)
        {
            var file = new RecordFile.Reader(RankFile(folder, generation, rank));
            rankFiles[rank] =
                file.Read<(string, int)>(Generation) == (generation, rank)
                    ? file
                    : throw file.Damaged("this file is from another checkpoint or rank");
        }

        return rankFiles[rank]!;
    }
}

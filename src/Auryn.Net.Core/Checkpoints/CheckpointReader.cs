using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>
/// Puts a network that has been declared, but has not run, into the state of a checkpoint from any number of ranks.
/// </summary>
internal sealed class CheckpointReader
{
    private readonly Network network;
    private readonly string folder;
    private readonly CheckpointHead head;
    private readonly RecordFile.Reader manifest;
    private readonly StoredModel storedModel;

    // The parts that the checkpoint holds, which it knows by their places in these lists.
    private readonly List<SpikingGroup> groups;
    private readonly List<SparseConnection> connections;
    private readonly RecordFile.Reader?[] rankFiles;
    private readonly Dictionary<SpikingGroup, RecordFile.Reader[]> sources = [];
    private readonly List<(NetworkPart Part, object Model)> newModels = [];

    public CheckpointReader(Network network, string folder)
    {
        this.network = network;
        this.folder = folder;
        if (!File.Exists(Manifest(folder)))
        {
            string name = Path.GetFileName(Manifest(folder));
            throw new InputException(folder, 0, $"there is no checkpoint here: {name} is missing.");
        }

        manifest = new(Manifest(folder));
        head = manifest.Read<CheckpointHead>(Head);
        rankFiles = new RecordFile.Reader?[head.Ranks];
        network.Shared.Set("the checkpoint", head.Generation);
        storedModel = manifest.Read<StoredModel>(Model);
        var names = new Respelling(network.Parts.Select(part => part.ToString()));
        Parts = new(storedModel.Facts.Select(fact => fact with { Subject = names.Of(fact.Subject) }));
        groups = network.Groups.FindAll(Parts.Holds);
        connections = network.Connections.FindAll(Parts.Holds);
    }

    public StoredParts Parts { get; }

    public long Clock => head.Clock;

    /// <summary>Refuses another model, and gives this one the parameters that it had at the checkpoint.</summary>
    public void RestoreParameters(ModelFact[] facts, bool acceptNewParameters)
    {
        HashSet<NetworkPart> changed = ModelFacts.Compare(
            folder,
            network,
            facts,
            Respelling.Of(storedModel.Facts, facts),
            acceptNewParameters
        );
        foreach (
            (NetworkPart part, StoredParameter[] parameters) in network
                .Parts.Where(Parts.Holds)
                .Zip(storedModel.Parameters)
        )
        {
            if (parameters.Length == 0)
            {
                continue;
            }

            object model = part.Model!;
            if (changed.Contains(part))
            {
                newModels.Add((part, model));
            }

            foreach (StoredParameter parameter in parameters)
            {
                model = Parameters.With(model, parameter.Name, parameter.Value);
            }

            part.Replace(model);
        }
    }

    public long? SynapsesOf(SparseConnection connection) =>
        !Parts.Holds(connection) ? null : HeadOf(connections.IndexOf(connection)).Synapses;

    public void RestoreState(MonitorFields monitors, Recorder recorder)
    {
        RecordingMark[] marks = [.. manifest.Read<StoredMark[]>(Recordings).Select(mark => mark.ToMark())];
        recorder.Resume(marks, Path.GetFullPath(Path.Combine(folder, head.OutputFolder)));
        network.Clock = head.Clock;
        network.LastRun = new(head.Clock, manifest.Has(RunRemainder) ? manifest.Read<double>(RunRemainder) : 0);
        network.Groups.FindAll(group => !Parts.Holds(group)).ForEach(group => group.RestoreSpikes([]));
        foreach ((int at, SpikingGroup group) in groups.Index())
        {
            group.RestoreSpikes(manifest.Read<int[][]>(GroupKey(at, "in flight")));
        }

        foreach ((int at, SparseConnection connection) in connections.Index())
        {
            RestoreConnection(at, connection);
        }

        foreach (StoredArray array in StoredArray.AllOf(groups, connections))
        {
            RestoreArray(array);
        }

        // Only now, so that traces are carried over from the old time constants as in a running network.
        newModels.ForEach(entry => entry.Part.Replace(entry.Model));
        monitors.Restore(folder, manifest.Read<StoredMonitor[]>(Monitors));

        // Whether damage is refused must not depend on which records this placement needs.
        for (int rank = network.Ranks.Rank; rank < rankFiles.Length; rank += network.Ranks.Size)
        {
            Open(rank).VerifyRest();
        }
    }

    private ConnectionHead HeadOf(int connection) => manifest.Read<ConnectionHead>(ConnectionKey(connection, Head));

    private void RestoreConnection(int at, SparseConnection connection)
    {
        ConnectionHead stored = HeadOf(at);
        connection.Learning = stored.Learning;
        RecordFile.Reader[] files = FilesOf(connection.Target);
        connection.Store.Restore(new StoredSynapses(files, at, 0, stored.MayRepeatPairs));
        for (int state = 1; state < stored.States; state++)
        {
            var values = new StoredSynapses(files, at, state);
            bool isFilled =
                connection.Store.Matrix is ComplexMatrix complex
                && complex.TryFill(state, values, connection.Store.Builder.Wiring);
            Check.That(
                isFilled,
                $"The checkpoint has {stored.States} states for each synapse of {connection}. "
                    + "Declare it as a ComplexMatrix."
            );
        }

        if (manifest.Has(ConnectionKey(at, Delays)) && manifest.Read<bool>(ConnectionKey(at, Delays)))
        {
            connection.Delays.Take(new StoredSynapses(files, at, StoredSynapses.Delays), folder);
            connection.Delays.Agree();
        }

        connection.Plasticity?.Start(stored.Births);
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
                int local = group.Own.Local(ids[at]);
                if (local >= 0)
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
            files = FindFilesOf(group);
            sources[group] = files;
        }

        return files;
    }

    private RecordFile.Reader[] FindFilesOf(NeuronGroup group)
    {
        int rank = network.Ranks.Rank;
        if (rank < rankFiles.Length && IdsIn(Open(rank), group).SequenceEqual(group.Ids.Read(0, group.Own.Count)))
        {
            return [Open(rank)];
        }

        IEnumerable<RecordFile.Reader> all = Enumerable.Range(0, rankFiles.Length).Select(Open);
        return [.. all.Where(file => IdsIn(file, group).ToArray().Any(group.Owns))];
    }

    private ReadOnlySpan<int> IdsIn(RecordFile.Reader file, NeuronGroup group) =>
        file.ReadArray<int>(GroupKey(groups.IndexOf(group), "ids"));

    private RecordFile.Reader Open(int rank)
    {
        if (rankFiles[rank] is null)
        {
            var file = new RecordFile.Reader(RankFile(folder, head.Generation, rank));
            if (file.Read<RankFileHead>(Generation) != new RankFileHead(head.Generation, rank))
            {
                throw file.Damaged("this file is from another checkpoint or rank");
            }

            rankFiles[rank] = file;
        }

        return rankFiles[rank]!;
    }
}

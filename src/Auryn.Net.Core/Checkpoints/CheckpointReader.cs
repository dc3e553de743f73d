using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>
/// Puts a network that has been declared, but has not run, into the state of a checkpoint from any number of ranks.
/// </summary>
internal sealed class CheckpointReader : IDisposable
{
    private readonly Network network;
    private readonly string folder;
    private readonly CheckpointHead head;
    private readonly RecordFile.Reader manifest;
    private readonly StoredModel storedModel;

    // The parts that the checkpoint holds, which it knows by their places in these lists.
    private readonly List<SpikingGroup> groups;
    private readonly List<SparseConnection> connections;
    private readonly Dictionary<SparseConnection, int> placeOf;
    private readonly RankRecords rankFiles;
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
        try
        {
            head = manifest.Read<CheckpointHead>(Head);
            storedModel = manifest.Read<StoredModel>(Model);
        }
        catch
        {
            manifest.Dispose();
            throw;
        }

        rankFiles = new(network.Ranks, head.Ranks);
        network.Shared.Set("the checkpoint", head.Generation);
        var names = new Respelling(network.Parts.Select(part => part.ToString()));
        Parts = new(storedModel.Facts.Select(fact => fact with { Subject = names.Of(fact.Subject) }));
        groups = network.Groups.FindAll(Parts.Holds);
        connections = network.Connections.FindAll(Parts.Holds);
        placeOf = connections.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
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
        placeOf.TryGetValue(connection, out int place) ? HeadOf(place).Synapses : null;

    /// <summary>Collective.</summary>
    public void RestoreState(MonitorFields monitors, Recorder recorder)
    {
        rankFiles.Open(folder, head.Generation, groups);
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
        rankFiles.VerifyRest();
    }

    public void Dispose()
    {
        rankFiles.Dispose();
        manifest.Dispose();
    }

    private ConnectionHead HeadOf(int connection) => manifest.Read<ConnectionHead>(ConnectionKey(connection, Head));

    private void RestoreConnection(int at, SparseConnection connection)
    {
        ConnectionHead stored = HeadOf(at);
        connection.Learning = stored.Learning;
        NeuronGroup target = connection.Target;
        connection.Store.Restore(new StoredSynapses(rankFiles, target, at, 0, stored.MayRepeatPairs));
        for (int state = 1; state < stored.States; state++)
        {
            var values = new StoredSynapses(rankFiles, target, at, state);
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
            connection.Delays.Take(new StoredSynapses(rankFiles, target, at, StoredSynapses.Delays), folder);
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

        rankFiles.Read(array.Key, group, values);
    }
}

using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>Writes a checkpoint beside the last one, which stays until the new one is whole on all ranks.</summary>
internal sealed class CheckpointWriter(Network network, MonitorFields monitors, Recorder recorder)
{
    private Communicator Ranks => network.Ranks;

    /// <summary>Collective.</summary>
    public void Write(string folder, ModelFact[] facts)
    {
        Check.That(!Ranks.IsDryRun, "One rank's share of a job cannot write a checkpoint.");
        RecordingMark[] marks = recorder.Mark();
        Guid id = Ranks.Gather(Collective.Checkpoint, [Guid.NewGuid()])[0][0];
        string generation = $"step-{network.Clock}-{id:N}";
        var place = new CheckpointFolder(folder, network.RankLog);
        if (Ranks.Rank == 0)
        {
            place.RemoveLeftovers();
        }

        Ranks.Barrier(Collective.Checkpoint);
        MatrixFacts[][] sizes;
        try
        {
            WriteOwn(RankFile(folder, generation, Ranks.Rank), generation);
            MatrixFacts[] own = [.. network.Connections.Select(connection => MatrixFacts.Of(connection.Store.Matrix))];
            sizes = Ranks.Gather<MatrixFacts>(Collective.Checkpoint, own);
        }
        catch (SpikeNetException) when (File.Exists(RankFile(folder, generation, Ranks.Rank)))
        {
            // Another rank has failed, perhaps for want of the space that this file takes.
            File.Delete(RankFile(folder, generation, Ranks.Rank));
            throw;
        }

        if (Ranks.Rank == 0)
        {
            // The subfolder must be on the disk before the manifest that points to it.
            Durably.SyncFolder(folder);
            WriteManifest(folder, generation, facts, sizes, marks);

            place.RemoveLeftovers();
        }

        Ranks.Barrier(Collective.Checkpoint);
    }

    private void WriteOwn(string path, string generation)
    {
        using var file = new RecordFile.Writer(path);
        file.Write(Generation, new RankFileHead(generation, Ranks.Rank));
        foreach ((int at, SpikingGroup group) in network.Groups.Index())
        {
            ReadOnlySpan<int> ids = group is NeuronGroup neurons ? neurons.Ids.Read(0, group.Own.Count) : [];
            file.WriteArray(GroupKey(at, "ids"), ids);
        }

        WriteArrays(file, perNeuron: true);
        foreach ((int at, SparseConnection connection) in network.Connections.Index())
        {
            ConnectionDelays? delays = connection.Delays.ArePerSynapse ? connection.Delays : null;
            StoredSynapses.Write(file, at, connection.Store.Matrix, delays);
        }

        file.Commit();
    }

    private void WriteManifest(
        string folder,
        string generation,
        ModelFact[] facts,
        MatrixFacts[][] sizes,
        RecordingMark[] marks
    )
    {
        using var file = new RecordFile.Writer(Manifest(folder));
        string outputFolder = Path.GetRelativePath(folder, Path.GetFullPath(network.OutputFolder));
        file.Write(Head, new CheckpointHead(generation, Ranks.Size, network.Clock, outputFolder));
        file.Write(Model, new StoredModel(facts, [.. network.Parts.Select(ParametersOf)]));
        foreach ((int at, SpikingGroup group) in network.Groups.Index())
        {
            file.Write(GroupKey(at, "in flight"), SpikesInFlight(group));
        }

        foreach ((int at, SparseConnection connection) in network.Connections.Index())
        {
            var head = new ConnectionHead(
                Synapses: sizes.Sum(rank => rank[at].Synapses),
                States: sizes.Min(rank => rank[at].States),
                Learning: connection.Learning,
                Births: [.. StoredArray.TracesOf(connection).Select(trace => trace.Key.Born)],
                MayRepeatPairs: sizes.Any(rank => rank[at].MayRepeatPairs)
            );
            file.Write(ConnectionKey(at, Head), head);
            if (connection.Delays.ArePerSynapse)
            {
                file.Write(ConnectionKey(at, Delays), true);
            }
        }

        WriteArrays(file, perNeuron: false);
        file.Write(Monitors, monitors.Save());
        if (network.LastRun.End == network.Clock && network.LastRun.Remainder != 0)
        {
            file.Write(RunRemainder, network.LastRun.Remainder);
        }

        file.Write(Recordings, marks.Select(StoredMark.Of).ToArray());
        file.Commit();
    }

    private static StoredParameter[] ParametersOf(NetworkPart part) =>
        [.. Parameters.Of(part.Model).Select(parameter => new StoredParameter(parameter.Name, parameter.Exact))];

    private int[][] SpikesInFlight(SpikingGroup group)
    {
        IEnumerable<int> offsets = Enumerable.Range(-group.StepsInFlight, group.StepsInFlight);
        return [.. offsets.Select(offset => group.History[network.Clock + offset].ToArray())];
    }

    private void WriteArrays(RecordFile.Writer file, bool perNeuron)
    {
        foreach (StoredArray array in StoredArray.AllOf(network))
        {
            bool isPerNeuron = array.Group is not null;
            if (isPerNeuron == perNeuron)
            {
                file.WriteArray(array.Key, array.Values.Read(array.Start, array.Count));
            }
        }
    }

    private readonly record struct MatrixFacts(long Synapses, int States, bool MayRepeatPairs)
    {
        public static MatrixFacts Of(ConnectionMatrix matrix) =>
            new(matrix.SynapseCount, matrix.States.Length, matrix.SynapseCount > 0 && !matrix.Type.IsBitmask());
    }
}

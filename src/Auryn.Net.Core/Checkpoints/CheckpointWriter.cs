using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>Writes a checkpoint beside the last one, which stays until the new one is whole on all ranks.</summary>
internal sealed class CheckpointWriter(Network network, MonitorFields monitors, Recorder recorder)
{
    private Communicator Ranks => network.Ranks;

    /// <summary>Collective.</summary>
    public void Write(string folder, (string, string)[] facts)
    {
        Check.That(!Ranks.IsDryRun, "One rank's share of a job cannot write a checkpoint.");
        RecordingMark[] marks = recorder.Mark();
        string generation = $"step-{network.Clock}-{Ranks.Gather(Collective.Checkpoint, [Guid.NewGuid()])[0][0]:N}";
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
            sizes = Ranks.Gather<MatrixFacts>(
                Collective.Checkpoint,
                [
                    .. network
                        .Connections.Select(connection => connection.Store.Matrix)
                        .Select(matrix => new MatrixFacts(
                            matrix.SynapseCount,
                            matrix.States.Length,
                            matrix.SynapseCount > 0 && !matrix.Type.IsBitmask()
                        )),
                ]
            );
        }
        catch (SpikeNetException) when (File.Exists(RankFile(folder, generation, Ranks.Rank)))
        {
            // Another rank has failed, perhaps for want of the space that this file takes.
            File.Delete(RankFile(folder, generation, Ranks.Rank));
            throw;
        }

        if (Ranks.Rank == 0)
        {
            CheckpointFolder.FlushNames(Path.Combine(folder, generation));
            WriteManifest(folder, generation, facts, sizes, marks);
            CheckpointFolder.FlushNames(folder);
            place.RemoveLeftovers();
        }

        Ranks.Barrier(Collective.Checkpoint);
    }

    private void WriteOwn(string path, string generation)
    {
        using var file = new RecordFile.Writer(path);
        file.Write(Generation, (generation, Ranks.Rank));
        foreach ((int at, SpikingGroup group) in network.Groups.Index())
        {
            file.WriteArray(
                GroupKey(at, "ids"),
                group is NeuronGroup neurons ? neurons.Ids.Read(0, group.Own.Count) : []
            );
        }

        WriteArrays(file, perNeuron: true);
        foreach ((int at, SparseConnection connection) in network.Connections.Index())
        {
            StoredSynapses.Write(file, at, connection.Store.Matrix);
        }

        file.Commit();
    }

    private void WriteManifest(
        string folder,
        string generation,
        (string, string)[] facts,
        MatrixFacts[][] sizes,
        RecordingMark[] marks
    )
    {
        using var file = new RecordFile.Writer(Manifest(folder));
        file.Write(
            Head,
            (
                generation,
                Ranks.Size,
                network.Clock,
                Path.GetRelativePath(folder, Path.GetFullPath(network.OutputFolder))
            )
        );
        file.Write(
            Model,
            (
                facts,
                network
                    .Parts.Select(part =>
                        Parameters.Of(part.Model).Select(parameter => (parameter.Name, parameter.Value)).ToArray()
                    )
                    .ToArray()
            )
        );
        foreach ((int at, SpikingGroup group) in network.Groups.Index())
        {
            file.Write(
                GroupKey(at, "in flight"),
                Enumerable
                    .Range(-group.StepsInFlight, group.StepsInFlight)
                    .Select(ago => group.History[network.Clock + ago].ToArray())
                    .ToArray()
            );
        }

        foreach ((int at, SparseConnection connection) in network.Connections.Index())
        {
            long[] births = [.. TracesOf(connection).Select(trace => trace.Key.Born)];
            file.Write(
                ConnectionKey(at, Head),
                (
                    sizes.Sum(rank => rank[at].Synapses),
                    sizes.Min(rank => rank[at].States),
                    connection.Learning,
                    births,
                    sizes.Any(rank => rank[at].MayRepeatPairs)
                )
            );
        }

        WriteArrays(file, perNeuron: false);
        file.Write(Monitors, monitors.Save());
        file.Write(Recordings, marks.Select(mark => (mark.File, mark.Rank, mark.Length, mark.TailHash)).ToArray());
        file.Commit();
    }

    private void WriteArrays(RecordFile.Writer file, bool perNeuron)
    {
        foreach (StoredArray array in Arrays(network).Where(array => array.Group is not null == perNeuron))
        {
            file.WriteArray(array.Key, array.Values.Read(array.Start, array.Count));
        }
    }

    private readonly record struct MatrixFacts(long Synapses, int States, bool MayRepeatPairs);
}

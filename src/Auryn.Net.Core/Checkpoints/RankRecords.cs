using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>
/// The ranks' files of a checkpoint. Each is opened once, by rank <c>file mod ranks</c>, which passes on what now
/// belongs elsewhere. All calls are collective.
/// </summary>
internal sealed class RankRecords(Communicator ranks, int fileCount) : IDisposable
{
    /// <summary>A few ranks that resume very many reopen the rest, to stay below the limit on open files.</summary>
    private const int MostOpenFiles = 256;

    private readonly SortedDictionary<int, RecordFile.Reader> files = [];
    private readonly Dictionary<NeuronGroup, int> placeOf = [];
    private readonly HashSet<NeuronGroup> moved = [];

    /// <summary>Opens this rank's files, and finds the groups whose neurons have changed ranks.</summary>
    /// <param name="folder">The checkpoint.</param>
    /// <param name="generation">Its subfolder.</param>
    /// <param name="groups">The groups that it holds, in its order.</param>
    public void Open(string folder, string generation, IEnumerable<SpikingGroup> groups)
    {
        // One rank's share of a job has no one to hear from.
        for (int file = 0; file < fileCount; file++)
        {
            if (ranks.IsDryRun || file % ranks.Size == ranks.Rank)
            {
                files[file] = new(RankFile(folder, generation, file), staysOpen: files.Count < MostOpenFiles);
                if (files[file].Read<RankFileHead>(Generation) != new RankFileHead(generation, file))
                {
                    throw files[file].Damaged("this file is from another checkpoint or rank");
                }
            }
        }

        foreach ((int at, SpikingGroup group) in groups.Index())
        {
            if (group is NeuronGroup neurons)
            {
                placeOf[neurons] = at;
            }
        }

        if (!ranks.IsDryRun)
        {
            NeuronGroup[] listed = [.. placeOf.Keys];
            int[] own = [.. listed.Select(group => HoldOthersOf(group) ? 1 : 0)];
            int[] ranksWithOthers = ranks.Sum(Collective.Load, own).ToArray();
            moved.UnionWith(listed.Where((_, at) => ranksWithOthers[at] > 0));
        }
    }

    /// <summary>Fills a variable of this rank's neurons.</summary>
    public void Read(string key, NeuronGroup group, Span<float> values)
    {
        List<NeuronValue> read = [];
        foreach (RecordFile.Reader file in files.Values)
        {
            ReadOnlySpan<int> ids = IdsIn(file, group);
            ReadOnlySpan<float> stored = file.ReadArray<float>(key);
            for (int at = 0; at < ids.Length; at++)
            {
                read.Add(new(ids[at], stored[at]));
            }
        }

        foreach (NeuronValue neuron in moved.Contains(group) ? PassOn(read, group) : read)
        {
            int local = group.Own.Local(neuron.Id);
            if (local >= 0)
            {
                values[local] = neuron.Value;
            }
        }
    }

    /// <summary>Sends this rank's synapses onto a group to a sink. Those of one row and file come together.</summary>
    public void Emit(
        int sources,
        NeuronGroup target,
        Func<RecordFile.Reader, IBatchReader<MatrixEntry>> open,
        SynapseSink sink
    )
    {
        [MethodImpl(AggressiveOptimization)]
        void Take(ReadOnlySpan<MatrixEntry> batch)
        {
            foreach (MatrixEntry synapse in batch)
            {
                sink.AddIfOwn(target.Own, Check.Index(synapse.Row, sources), synapse.Column, synapse.Value);
            }
        }

        if (moved.Contains(target))
        {
            var courier = new SynapseCourier(ranks, target.OwnerOf);
            courier.Deliver(fileCount, file => open(files[file]), (_, parcel) => Take(parcel));
            return;
        }

        foreach (RecordFile.Reader file in files.Values)
        {
            open(file).Drain(Take);
        }
    }

    /// <summary>Whether damage is refused must not depend on which records were needed.</summary>
    public void VerifyRest()
    {
        foreach (RecordFile.Reader file in files.Values)
        {
            file.VerifyRest();
        }
    }

    public void Dispose()
    {
        foreach (RecordFile.Reader file in files.Values)
        {
            file.Dispose();
        }
    }

    private bool HoldOthersOf(NeuronGroup group) =>
        files.Values.Any(file => !Array.TrueForAll(IdsIn(file, group).ToArray(), group.Owns));

    private IEnumerable<NeuronValue> PassOn(List<NeuronValue> read, NeuronGroup group)
    {
        ILookup<int, NeuronValue> byOwner = read.ToLookup(neuron => group.OwnerOf(neuron.Id));
        NeuronValue[][] parcels = [.. Enumerable.Range(0, ranks.Size).Select(rank => byOwner[rank].ToArray())];
        return ranks.AllToAll(Collective.Load, parcels).SelectMany(parcel => parcel);
    }

    private ReadOnlySpan<int> IdsIn(RecordFile.Reader file, NeuronGroup group) =>
        file.ReadArray<int>(GroupKey(placeOf[group], "ids"));

    private readonly record struct NeuronValue(int Id, float Value);
}

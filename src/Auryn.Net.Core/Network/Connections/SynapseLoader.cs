using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Gets a rank its synapses of a connection from files. Ranks that load together read each file of a set once, and pass
/// on what belongs elsewhere. A single file is read by all.
/// </summary>
internal sealed class SynapseLoader(NeuronGroup target, Wiring wiring, FileConnectivity weights)
{
    private OpenedFiles? surveyed;

    /// <summary>The synapses that the headers promise, once they have been surveyed.</summary>
    public double? Expected => surveyed?.Declared;

    private Network Network => target.Network;

    private Communicator Ranks => Network.Ranks;

    /// <summary>Collective: checks the headers of the weights, each on one rank.</summary>
    public void Survey() => surveyed ??= Open(weights, together: true);

    /// <param name="file">The weights, or a further value of the same synapses.</param>
    /// <param name="together">Whether all ranks make this call, which is then collective.</param>
    public ListedSynapses Read(FileConnectivity file, bool together)
    {
        OpenedFiles found = (file == weights ? surveyed : null) ?? Open(file, together);
        surveyed = null;
        if (together && found.IsShared)
        {
            return ReadShared(file, found.Files);
        }

        return (together && Ranks.IsDryRun ? TryOwnFile(file, found.Files) : null) ?? ReadAll(file, found.Files);
    }

    private static ulong Checksum(string text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()));

    private OpenedFiles Open(FileConnectivity file, bool together) =>
        together && Network.Shared.AreCompared ? OpenTogether(file) : OpenAlone(file);

    private OpenedFiles OpenAlone(FileConnectivity file)
    {
        IMatrixFiles files = file.Open(wiring, Network.Log, onlyPart: null);
        return new(files, files.DeclaredSynapses, IsShared: false);
    }

    /// <summary>Ranks that see different sets each read their own, and the checksums then tell a stale one.</summary>
    private OpenedFiles OpenTogether(FileConnectivity file)
    {
        IMatrixFiles files = file.Open(wiring, Network.Log, onlyPart: Ranks.Rank);
        Sighting own = default;
        if (files is WmatSet { Parts: > 1 } set)
        {
            string identity = $"{Path.GetFileName(file.FileName)} {set.Parts} {set.SaveId} {set.DeclaredIn(0)}";
            IEnumerable<int> ownParts = Enumerable.Range(0, set.Parts).Where(part => part % Ranks.Size == Ranks.Rank);
            own = new(Checksum(identity), ownParts.Sum(set.DeclaredIn));
        }

        Sighting[] all = [.. Ranks.Gather(Collective.Load, [own]).Select(rank => rank[0])];
        bool isShared = own.Set != 0 && Array.TrueForAll(all, other => other.Set == own.Set);
        return new(files, isShared ? all.Sum(rank => rank.Declared) : files.DeclaredSynapses, isShared);
    }

    private ListedSynapses ReadShared(FileConnectivity file, IMatrixFiles files)
    {
        // The order of the files decides that of synapses which repeat a pair.
        SortedDictionary<int, List<MatrixEntry[]>> byFile = [];
        void Keep(int part, MatrixEntry[] parcel)
        {
            foreach (ref MatrixEntry synapse in parcel.AsSpan())
            {
                synapse = synapse with { Column = wiring.Targets.Local(synapse.Column) };
            }

            byFile.TryAdd(part, []);
            byFile[part].Add(parcel);
        }

        var courier = new SynapseCourier(Ranks, target.OwnerOf);
        courier.Deliver(files.Parts, part => files.OpenPart(part, Network.RankLog), Keep);
        return new(file, byFile.Values.SelectMany(parcels => parcels));
    }

    /// <summary>One rank's share of a job has no one to hear from. Its file is enough if it holds no others'.</summary>
    private ListedSynapses? TryOwnFile(FileConnectivity file, IMatrixFiles files)
    {
        if (files.Parts != Ranks.Size)
        {
            return null;
        }

        var synapses = new ListedSynapses(file);
        bool fits = true;
        files.OpenPart(Ranks.Rank, Network.Log).Drain(batch => fits &= synapses.AddOwn(batch, wiring.Targets));
        return fits ? synapses : null;
    }

    private ListedSynapses ReadAll(FileConnectivity file, IMatrixFiles files)
    {
        var synapses = new ListedSynapses(file);
        var checksum = new XxHash3();
        void Keep(ReadOnlySpan<MatrixEntry> batch)
        {
            checksum.Append(MemoryMarshal.AsBytes(batch));
            synapses.AddOwn(batch, wiring.Targets);
        }

        for (int part = 0; part < files.Parts; part++)
        {
            files.OpenPart(part, Network.Log).Drain(Keep);
        }

        Network.Shared.AddContents(file.FileName, checksum.GetCurrentHashAsUInt64());
        return synapses;
    }

    private sealed record OpenedFiles(IMatrixFiles Files, double Declared, bool IsShared);

    /// <summary>Which set a rank sees, or 0 for a single file, and the synapses of its files of that set.</summary>
    private readonly record struct Sighting(ulong Set, double Declared);
}

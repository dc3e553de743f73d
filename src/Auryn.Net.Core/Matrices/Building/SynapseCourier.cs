namespace Auryn.Net;

/// <summary>
/// Takes the synapses that each rank has read to the ranks that own their targets, so that no file is read twice.
/// </summary>
/// <param name="ranks">The job.</param>
/// <param name="ownerOf">The rank of a target.</param>
internal sealed class SynapseCourier(Communicator ranks, Func<int, int> ownerOf)
{
    private const int SynapsesPerRound = 1 << 16;
    private const int SmallestParcel = 256;

    /// <summary>Limits what a rank receives in a round, even if all others send to it alone.</summary>
    private readonly int fullParcel = Math.Max(SmallestParcel, 4 * SynapsesPerRound / ranks.Size);

    /// <summary>Collective: file f is read by rank <c>f mod ranks</c>, and batches are never torn apart.</summary>
    /// <param name="files">The number of files.</param>
    /// <param name="open">Opens one of this rank's files.</param>
    /// <param name="take">Gets a file's number and some of its synapses, in order and with global ids.</param>
    public void Deliver(int files, Func<int, IBatchReader<MatrixEntry>> open, Action<int, MatrixEntry[]> take)
    {
        List<MatrixEntry>[] parcels = [.. Enumerable.Range(0, ranks.Size).Select(_ => new List<MatrixEntry>())];
        for (int first = 0; first < files; first += ranks.Size)
        {
            using IBatchReader<MatrixEntry>? reader = first + ranks.Rank < files ? open(first + ranks.Rank) : null;
            bool hasMore = reader is not null;
            do
            {
                hasMore = hasMore && Pack(reader!, parcels);
                MatrixEntry[][] sent = Array.ConvertAll(parcels, parcel => parcel.ToArray());
                Array.ForEach(parcels, parcel => parcel.Clear());
                foreach ((int sender, MatrixEntry[] parcel) in ranks.AllToAll(Collective.Load, sent).Index())
                {
                    if (parcel.Length > 0)
                    {
                        take(first + sender, parcel);
                    }
                }
            } while (Array.Exists(ranks.Gather(Collective.Load, [hasMore]), rank => rank[0]));
        }
    }

    /// <summary>Packs one round. Returns false at the end of the file.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Pack(IBatchReader<MatrixEntry> reader, List<MatrixEntry>[] parcels)
    {
        int packed = 0;
        bool isFull = false;
        while (packed < SynapsesPerRound && !isFull)
        {
            ReadOnlySpan<MatrixEntry> batch = reader.Read();
            if (batch.IsEmpty)
            {
                return false;
            }

            packed += batch.Length;
            foreach (MatrixEntry synapse in batch)
            {
                int owner = ownerOf(synapse.Column);
                parcels[owner].Add(synapse);
                isFull |= parcels[owner].Count >= fullParcel && owner != ranks.Rank;
            }
        }

        return true;
    }
}

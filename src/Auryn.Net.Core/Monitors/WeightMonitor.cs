using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Records chosen weights at the end of a step, as <c>time weight weight ...</c>. An absent synapse reads 0.
/// </summary>
/// <param name="connection">The connection.</param>
/// <param name="synapses">The pairs of global ids, one per column of the file.</param>
/// <param name="file">The name of the one file, which rank 0 writes.</param>
/// <param name="interval">The seconds between samples.</param>
public sealed class WeightMonitor(
    SparseConnection connection,
    IEnumerable<(int Pre, int Post)> synapses,
    string file,
    double interval = 0.01
) : NetworkMonitor
{
    [NonSerialized]
    private readonly (int Pre, int Post)[] pairs = [.. synapses];
    private readonly List<OwnSynapse> own = [];

    [NonSerialized]
    private float[] row = [];

    [NonSerialized]
    private long every;

    internal override void Prepare()
    {
        connection.Target.Probes.RemoveAll(probe => own.Exists(entry => entry.Probe == probe));
        own.Clear();
        ConnectionMatrix matrix = connection.Store.Matrix;
        for (int column = 0; column < pairs.Length; column++)
        {
            (int pre, int post) = pairs[column];
            if (!matrix.Contains(pre, post))
            {
                continue;
            }

            Probe? probe = matrix.HasSharedWeight
                ? null
                : new(matrix.States[0].Values, matrix.Find(pre, matrix.Targets.Local(post)), every);
            own.Add(new(column, probe, matrix.SharedWeight));
        }

        connection.Target.Probes.AddRange(own.Select(entry => entry.Probe).OfType<Probe>());
    }

    [MethodImpl(AggressiveOptimization)]
    internal override void AfterWindow(long start, int steps)
    {
        for (long step = Probe.FirstSample(start, every); step < start + steps; step += every)
        {
            // A weight is zero bits on every rank but its owner.
            Span<int> bits = MemoryMarshal.Cast<float, int>(row.AsSpan());
            bits.Clear();
            foreach ((int column, Probe? probe, float constant) in own)
            {
                row[column] = probe is null ? constant : probe.Samples[step - start];
            }

            Communicator.Messages ranks = Network.Ranks.Exchange(Collective.Statistics, bits);
            for (int rank = 0; rank < Network.Ranks.Size; rank++)
            {
                for (int column = 0; column < ranks[rank].Length; column++)
                {
                    bits[column] |= ranks[rank][column];
                }
            }

            Recordings[0].Writer?.WriteValues(step, row);
        }
    }

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        Check.That(pairs.Length > 0, "Choose at least one synapse.");
        foreach ((int pre, int post) in pairs)
        {
            Check.Index(pre, connection.Source.Size);
            Check.Index(post, connection.Target.Size);
        }

        every = Network.AtLeastOneStep(interval);
        row = new float[pairs.Length];
        Record(new("weights", file, false, connection.Name), Network.Ranks.Rank == 0);
    }

    /// <summary>A recorded synapse that this rank holds. Without a probe, its weight is the constant.</summary>
    private readonly record struct OwnSynapse(int Column, Probe? Probe, float Constant);
}

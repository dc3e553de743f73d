using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Records one variable of one neuron at the end of a step. The rank that owns the neuron writes it:
/// <c>cell.state</c> becomes, say, <c>cell.2.state</c>.
/// </summary>
/// <param name="source">The group.</param>
/// <param name="neuron">The global id.</param>
/// <param name="variable">The variable, such as <c>mem</c>.</param>
/// <param name="file">The name; binary if it ends in <c>.bst</c>, otherwise text.</param>
/// <param name="interval">The seconds between samples. The default is one step.</param>
public sealed class StateMonitor(NeuronGroup source, int neuron, string variable, string file, double? interval = null)
    : NetworkMonitor
{
    private Probe? probe;

    internal override void Prepare()
    {
        if (probe is null && source.Owns(neuron))
        {
            source.Probes.Add(probe = new(source.State.Values, source.State.PositionOf(variable, neuron), Every()));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    internal override void AfterWindow(long start, int steps)
    {
        if (probe is null)
        {
            return;
        }

        for (long step = Probe.FirstSample(start, probe.Interval); step < start + steps; step += probe.Interval)
        {
            Recordings[0].Writer!.WriteValue(step, probe.Samples[step - start]);
        }
    }

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(source);
        Every();
        string name = source.State.Names[source.State.IndexOf(variable)];
        Record(new("state", file, true, source.Name) { Detail = $"{name} of neuron {neuron}" }, source.Owns(neuron));
    }

    private long Every() => Network.AtLeastOneStep(interval ?? Dt, nameof(interval));
}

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
    private readonly List<(int Column, Probe? Probe, float Constant)> own = [];

    [NonSerialized]
    private float[] row = [];

    [NonSerialized]
    private long every;

    internal override void Prepare()
    {
        connection.Target.Probes.RemoveAll(probe => own.Exists(entry => entry.Probe == probe));
        own.Clear();
        ConnectionMatrix matrix = connection.Store.Matrix;
        foreach (
            (int column, (int pre, int post)) in pairs
                .Index()
                .Where(pair => matrix.Contains(pair.Item.Pre, pair.Item.Post))
        )
        {
            own.Add(
                (
                    column,
                    matrix.HasSharedWeight
                        ? null
                        : new(matrix.States[0].Values, matrix.Find(pre, matrix.Targets.Local(post)), every),
                    matrix.SharedWeight
                )
            );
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

        (every, row) = (Network.AtLeastOneStep(interval), new float[pairs.Length]);
        Record(new("weights", file, false, connection.Name), Network.Ranks.Rank == 0);
    }
}

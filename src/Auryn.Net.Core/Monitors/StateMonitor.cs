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
        if (probe?.Array != source.State.Values && source.Owns(neuron))
        {
            source.Probes.RemoveAll(old => old == probe);
            probe = new(source.State.Values, source.State.PositionOf(variable, neuron), Every());
            source.Probes.Add(probe);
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

using System.Numerics;
using static System.FormattableString;

namespace Auryn.Net;

/// <summary>Warns when one of this rank's neurons has passed a <see cref="StateLimit"/>.</summary>
internal sealed unsafe class StateWatch(StateTable table, StateLimit limit)
{
    private readonly long[] starts = [.. limit.Terms.Select(term => table.StartOf(term.Index))];
    private bool hasWarned;

    public bool IsOnDevice => table.Values.Device is not null;

    public static IEnumerable<StateWatch> AllOf(Network network)
    {
        foreach (StateTable table in network.Tables)
        {
            foreach (StateLimit limit in table.Layout.Limits)
            {
                yield return new(table, limit);
            }

            NeuronGroup neurons = table.Owner as NeuronGroup ?? ((SparseConnection)table.Owner).Target;
            if (table.Layout.Conductances.Count > 0)
            {
                yield return new(table, OfEulerStep(table, neurons));
            }
        }
    }

    /// <summary>The conductance with which one Euler step takes <c>mem</c> to its reversal potential.</summary>
    public static float LargestConductance(NeuronGroup neurons) =>
        neurons.Layout.CurrentToVoltage is > 0 and float k ? 1 / k : float.PositiveInfinity;

    public static string TooStrong(string cause, float conductance, NeuronGroup neurons)
    {
        double dt = neurons.Network.Dt;
        float largest = LargestConductance(neurons);
        return Invariant(
                $"{cause} {conductance:G4}, but dt = {dt:G4} s can follow a conductance of {largest:G4} at most. "
            )
            + "Beyond that, a step overshoots the reversal potential, and inhibition can cause spikes. "
            + Invariant($"Use weaker input, or a dt below {dt * largest / conductance:G2} s.");
    }

    [MethodImpl(AggressiveOptimization)]
    public void Look()
    {
        if (hasWarned)
        {
            return;
        }

        float largest = LargestSum();
        if (largest > limit.Bound)
        {
            hasWarned = true;
            table.Owner.Warn(limit.Key, limit.Explain(largest));
        }
    }

    private static StateLimit OfEulerStep(StateTable table, NeuronGroup neurons) =>
        new([.. table.Layout.Conductances], LargestConductance(neurons), "dt", sum =>
            TooStrong("the conductances of a neuron have reached", sum, neurons)
        );

    [MethodImpl(AggressiveOptimization)]
    private float LargestSum()
    {
        // Reading any value brings them all from a device.
        _ = table.Values.Read(0, 0);
        float* values = table.Values.Pointer;
        WeightedVariable[] terms = limit.Terms;
        int count = table.CountOf(terms[0].Index);
        Vector<float> largest = default;
        for (int first = 0; first < count; first += Vector<float>.Count)
        {
            Vector<float> sum = default;
            for (int term = 0; term < terms.Length; term++)
            {
                sum += Vector.Load(values + starts[term] + first) * terms[term].Factor;
            }

            Vector<int> isNeuron = Vector.LessThan(Vector<int>.Indices, new(count - first));
            largest = Vector.MaxNative(sum & isNeuron.As<int, float>(), largest);
        }

        float result = 0;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            result = Math.Max(result, largest[lane]);
        }

        return result;
    }
}

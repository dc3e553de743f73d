using System.Runtime.CompilerServices;
using Auryn.Net;

namespace SpikeNet.Examples;

/// <summary>
/// A neuron model of your own: quadratic integrate-and-fire, <c>tau_mem * dv/dt = v^2 + drive</c>, without units.
/// At <c>v = peak</c> it fires and starts again from <c>-peak</c>.
/// </summary>
public struct QuadraticNeuron() : INeuronModel
{
    private const int Mem = 0;
    private const int Drive = 1;
    private float k;

    [Parameter("s")]
    public float TauMem { get; init; } = 20e-3f;

    [Parameter]
    public float Peak { get; init; } = 10;

    public void Prepare(NeuronLayout layout)
    {
        layout.Variable(Mem, "mem", initial: -Peak);
        layout.Variable(Drive, "drive");
        layout.ExcitatoryInput = "mem";
        layout.InhibitoryInput = "mem";
        k = layout.Fraction(TauMem);
        layout.CurrentToVoltage = k;
    }

    // T holds several neurons at once, so T.Select stands in for "if".
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T v = state[Mem];
        v += ((v * v) + state[Drive]) * k;
        Mask<T> fires = v > Peak;
        state[Mem] = T.Select(fires, -Peak, v);
        return fires;
    }
}

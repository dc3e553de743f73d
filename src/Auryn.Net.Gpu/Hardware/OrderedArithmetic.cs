using ILGPU.Frontend;
using ILGPU.Frontend.Intrinsic;

namespace Auryn.Net.Gpu;

/// <summary>
/// What the sums and products of lanes are compiled from. ILGPU 1.5.3 turns <c>(x + a) + b</c> into <c>x + (a + b)</c>
/// if a and b are constants, which rounds otherwise and so ruins <see cref="LaneMath.Cos"/>. It does not look through
/// a cast to bits and back, which leaves a device nothing to do.
/// </summary>
internal static class OrderedArithmetic
{
    private static readonly Lazy<bool> Registered = new(() =>
    {
        Replace("op_Addition", Add);
        Replace("op_Subtraction", Subtract);
        Replace("op_Multiply", Multiply);
        return true;
    });

    /// <summary>ILGPU has one table of replacements for the process, which no thread may read while it changes.</summary>
    public static void Register() => _ = Registered.Value;

    private static void Replace(string name, Func<ScalarLane, ScalarLane, ScalarLane> replacement) =>
        RemappedIntrinsics.AddRemapping(typeof(ScalarLane).GetMethod(name)!, (ref InvocationContext call) =>
            call.Method = replacement.Method
        );

    private static ScalarLane Add(ScalarLane left, ScalarLane right) => Opaque(left.Value + right.Value);

    private static ScalarLane Subtract(ScalarLane left, ScalarLane right) => Opaque(left.Value - right.Value);

    private static ScalarLane Multiply(ScalarLane left, ScalarLane right) => Opaque(left.Value * right.Value);

    private static ScalarLane Opaque(float value) => new(Interop.IntAsFloat(Interop.FloatAsInt(value)));
}

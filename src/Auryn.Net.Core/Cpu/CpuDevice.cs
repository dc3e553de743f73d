using System.Runtime.Intrinsics;

namespace Auryn.Net;

/// <summary>The rank's own core, on the widest vectors that it has.</summary>
public sealed class CpuDevice : Device
{
    /// <summary>Creates the default device.</summary>
    public CpuDevice()
        : this(WidestVector) { }

    /// <summary>A width that the hardware lacks is emulated, slowly.</summary>
    internal CpuDevice(int vectorBits) => VectorBits = vectorBits;

    internal static int WidestVector
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            if (Vector256.IsHardwareAccelerated)
            {
                return 256;
            }

            return Vector128.IsHardwareAccelerated ? 128 : 32;
        }
    }

    internal int VectorBits { get; }

    internal override IEngine Start(Network network) => new CpuEngine(network, VectorBits);
}

namespace SpikeNet.Tests;

/// <summary>The ways to run the kernels without a GPU, by name.</summary>
internal static class StandInDriver
{
    /// <summary>Those that run generated code.</summary>
    public static TheoryData<string> Names => ["PTX", "PTX backwards", "OpenCL"];

    public static GpuDevice Named(string name) =>
        name switch
        {
            "emulator" => GpuDevice.Emulated(),
            "OpenCL" => Mesa.Device(),
            _ => new(new PtxDriver(Backwards: name == "PTX backwards")),
        };
}

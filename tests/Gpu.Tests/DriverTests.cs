using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;

namespace SpikeNet.Tests;

public sealed class DriverTests
{
    [Fact]
    public void DoctorChecksMesaAndNamesTheErrorOfADriverThatHasOnlyItsVersionedName()
    {
        using var folder = new TempFolder();
        string source = folder.Write(
            "driver.c",
            """
            int cuInit(unsigned flags) { return 803; }
            int cuGetErrorName(int error, const char** name) { *name = "CUDA_ERROR_SYSTEM_DRIVER_MISMATCH"; return 0; }
            """
        );
        new Command("clang", "-shared", "-fPIC", "-o", folder["libcuda.so.1"], source).Run().Succeeded();
        var doctor = new Command(Repository.Tool("spikenet"), "doctor")
        {
            Environment = { ["LD_LIBRARY_PATH"] = folder.Path },
        };

        string report = doctor.Run().Succeeded().Output;

        Assert.Contains("NVIDIA's driver: it does not start: CUDA_ERROR_SYSTEM_DRIVER_MISMATCH", report);
        Assert.Matches(@"\d: llvmpipe .*\(OpenCL, not a GPU", report);
        Assert.Matches(@"OpenCL \d +identical", report);
    }

    [Fact]
    public void AKernelThatTheDriverRefusesComesWithTheErrorsNameAndTheBuildLog()
    {
        using var simulation = new Simulation();
        using var queue = DeviceQueue.Open(Mesa.Device(), simulation.Network);
        var entryPoint = EntryPointDescription.FromExplicitlyGroupedKernel(KernelCompiler.Vectors);
        CompiledKernel code = queue.Accelerator.CompileKernel(entryPoint);
        GeneratedCode.TextOf((CLCompiledKernel)code) += "\nnonsense here;";

        string message = Assert.Throws<SpikeNetException>(() => queue.Load(code)).Message;

        Assert.Contains("CL_BUILD_PROGRAM_FAILURE", message);
        Assert.Contains("unknown type name 'nonsense'", message);
    }
}

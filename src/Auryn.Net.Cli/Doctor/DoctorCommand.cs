using System.CommandLine;
using System.Runtime.InteropServices;
using Auryn.Net;
using Auryn.Net.Gpu;
using Auryn.Net.Mpi;

namespace SpikeNet.Cli;

/// <summary>
/// <c>spikenet doctor</c>: what this machine offers, and whether each device computes what the CPU does.
/// </summary>
internal static class DoctorCommand
{
    public static Command Create(TextWriter output)
    {
        var command = new Command(
            "doctor",
            "Show the MPI libraries, the vector width and the devices, and compare each with the CPU engine."
        );
        command.SetAction(_ => Examine(output));
        return command;
    }

    private static IEnumerable<string> Numbered(string[] devices) =>
        devices.Select((name, index) => $"{index}: {name}");

    private static void Examine(TextWriter output)
    {
        void Print(string subject, params IEnumerable<string> lines)
        {
            foreach ((int index, string line) in lines.Index())
            {
                output.WriteLine($"{(index == 0 ? subject : ""), -10}{line}");
            }

            // A driver that crashes or hangs should leave all that came before it.
            output.Flush();
        }

        string runtime = $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}";
        Print("Runtime", $"{runtime}, {Environment.ProcessorCount} core(s)");
        Print("Vectors", CpuDevice.WidestVector > 32 ? $"{CpuDevice.WidestVector} bits" : "none");
        Print("MPI", LibrarySearch.Describe().DefaultIfEmpty("no library found; one process and --threads need none"));
        string[] gpus = [.. GpuSearch.Gpus.Select(GpuSearch.Describe)];
        IEnumerable<string> limits = GpuSearch.Restrictions.Select(restriction => $"limited by {restriction}");
        Print("GPUs", [.. Numbered(gpus).DefaultIfEmpty($"none found. {GpuSearch.Requirements}"), .. limits]);
        string[] openCL = [.. GpuSearch.OpenCL.Select(GpuSearch.Describe)];
        Print("OpenCL", Numbered(openCL).DefaultIfEmpty("no device found"));
        Print("Unusable", GpuSearch.Obstacles());

        var check = new DeviceCheck();
        output.WriteLine($"\n{check.Description}");
        int failures = 0;
        void Compare(string name, GpuDevice device)
        {
            (bool passed, string verdict) = check.Try(device);
            Print(name, verdict);
            failures += passed ? 0 : 1;
        }

        for (int index = 0; index < gpus.Length; index++)
        {
            Compare($"GPU {index}", new GpuDevice(index));
        }

        foreach (int index in Enumerable.Range(0, openCL.Length).Where(index => !gpus.Contains(openCL[index])))
        {
            Compare($"OpenCL {index}", GpuDevice.OpenCL(index));
        }

        Compare("Emulated", GpuDevice.Emulated());
        if (failures > 0)
        {
            throw new SpikeNetException($"{failures} device(s) failed the comparison. Do not rely on their results.");
        }
    }
}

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
            "Show the MPI libraries, the vector width and the GPUs, and compare each device with the CPU engine."
        );
        command.SetAction(_ => Examine(output));
        return command;
    }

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

        Print(
            "Runtime",
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} core(s)"
        );
        Print("Vectors", CpuDevice.WidestVector > 32 ? $"{CpuDevice.WidestVector} bits" : "none");
        Print("MPI", LibrarySearch.Describe().DefaultIfEmpty("no library found; one process and --threads need none"));
        string[] gpus = GpuSearch.Describe();
        Print(
            "GPUs",
            [
                .. gpus.Select((gpu, index) => $"{index}: {gpu}")
                    .DefaultIfEmpty($"none found. {GpuSearch.Requirements}"),
                .. GpuSearch.Restrictions.Select(restriction => $"limited by {restriction}"),
            ]
        );

        var check = new DeviceCheck();
        output.WriteLine($"\n{check.Description}");
        int failures = 0;
        foreach (
            (string name, GpuDevice device) in gpus.Select((_, index) => ($"GPU {index}", new GpuDevice(index)))
                .Append(("Emulated", GpuDevice.Emulated()))
        )
        {
            (bool passed, string verdict) = check.Try(device);
            Print(name, verdict);
            failures += passed ? 0 : 1;
        }

        if (failures > 0)
        {
            throw new SpikeNetException($"{failures} device(s) failed the comparison. Do not rely on their results.");
        }
    }
}

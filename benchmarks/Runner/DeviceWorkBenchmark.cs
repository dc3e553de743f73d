using System.CommandLine;
using System.Text.RegularExpressions;
using Auryn.Net;
using Auryn.Net.Gpu;
using Auryn.Net.Gpu.Interpreter;
using Auryn.Net.ModelFiles;

namespace SpikeNet.Benchmarks;

/// <summary>Counts what the GPU engine's PTX does in an interpreter. It needs no GPU, and times none.</summary>
internal static partial class DeviceWorkBenchmark
{
    private const int Inputs = 1000;
    private const float Rate = 10;
    private const int SkippedSteps = 8;

    /// <summary>The simulated seconds that the CPU engine takes first, so that a network has settled.</summary>
    private const double Settling = 0.2;

    public static Command Create()
    {
        var models = new Argument<string[]>("MODEL")
        {
            Description = "Model files. Without any, networks of two sizes.",
        };
        var settings = new Option<string[]>("--set") { Description = "As for spikenet run." };
        var steps = new Option<int>("--steps") { Description = "The steps to count.", DefaultValueFactory = _ => 24 };
        var command = new Command("device-work", "The GPU kernels' loads per synaptic event, and the host's share.")
        {
            models,
            settings,
            steps,
        };
        command.SetAction(call =>
        {
            Console.WriteLine(
                "| Network | Loads per event | Of these, from tables | Atomics per event | Events per neuron and step "
                    + "| Other loads per neuron and step | Spikes per window | Bytes per window | Host µs per window |"
            );
            Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
            string[] files = call.GetValue(models) ?? [];
            Array.ForEach(files, file => OfFile(file, call.GetValue(settings) ?? [], call.GetValue(steps)));
            if (files.Length == 0)
            {
                OfSizes(call.GetValue(steps));
            }
        });
        return command;
    }

    private static void OfSizes(int steps)
    {
        foreach (int neurons in (int[])[10_000, 100_000])
        {
            DeviceWork unconnected = DeviceWork.OfSteadyNetwork(
                neurons,
                inputs: 0,
                Rate,
                MatrixType.Auto,
                SkippedSteps
            );
            void Count(float rate, MatrixType matrix, string storage) =>
                Print(
                    $"{neurons:N0} at {rate} Hz, {storage}",
                    DeviceWork.OfSteadyNetwork(neurons, Inputs, rate, matrix, steps),
                    unconnected
                );

            Count(Rate, MatrixType.Auto, "one weight");
            Count(Rate, MatrixType.ComplexMatrix, "own weights");
            Count(Rate / 10, MatrixType.Auto, "one weight");
        }
    }

    private static void OfFile(string path, string[] settings, int steps)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("spikenet-");
        try
        {
            var options = new SimulationOptions { OutputFolder = folder.FullName };
            string checkpoint = Path.Combine(folder.FullName, "checkpoint");
            using (DeclaredModel onCpu = new ModelFile(path, settings).Declare(options))
            {
                onCpu.Simulation.Run(Settling);
                onCpu.Simulation.SaveCheckpoint(checkpoint);
            }

            DeviceWork work = Interpret(new(path, settings), options, checkpoint, steps);
            string bare = Path.Combine(folder.FullName, "unconnected.toml");
            File.WriteAllText(bare, Connections().Replace(File.ReadAllText(path), ""));
            options = new() { OutputFolder = Path.Combine(folder.FullName, "bare"), ExchangeEvery = work.WindowSteps };
            Print(
                Path.GetFileNameWithoutExtension(path),
                work,
                Interpret(new(bare, settings), options, checkpoint: null, steps)
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static DeviceWork Interpret(ModelFile file, SimulationOptions options, string? checkpoint, int steps)
    {
        var device = new GpuDevice(new PtxDriver());
        using DeclaredModel model = file.Declare(options with { Device = device });
        if (checkpoint is not null)
        {
            model.Resume(checkpoint);
        }

        return DeviceWork.Of(model.Simulation, device, SkippedSteps, steps);
    }

    private static void Print(string name, DeviceWork work, DeviceWork unconnected) =>
        Console.WriteLine(
            $"| {name} | {work.PerEvent(counts => counts.Loads, unconnected):F2} "
                + $"| {work.PerEvent(counts => counts.TableLoads, unconnected):F2} "
                + $"| {work.PerEvent(counts => counts.Atomics, unconnected):F2} "
                + $"| {(double)work.Events / work.NeuronSteps:F2} "
                + $"| {unconnected.PerNeuronStep(counts => counts.Loads):F0} | {work.SpikesPerWindow:F0} "
                + $"| {work.MedianBytes:N0} | {work.MedianHostSeconds * 1e6:F0} |"
        );

    [GeneratedRegex(@"^\[\[connection\]\].*?(?=^\[|\z)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Connections();
}

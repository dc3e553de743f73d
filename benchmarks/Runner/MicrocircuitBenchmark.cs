using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>The example of that name, at full size. Each run takes 2 GB and about half a minute.</summary>
internal static class MicrocircuitBenchmark
{
    public static Command Create()
    {
        Option<string> spikenet = NetworkBenchmark.SpikenetOption();
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
        var mpiexec = new Option<string>("--mpiexec")
        {
            Description = "Also run under this launcher, such as 'mpiexec -n 2'.",
        };
        var command = new Command("microcircuit", "Step loop, build and memory of the cortical microcircuit.")
        {
            spikenet,
            mpiexec,
            repeats,
        };
        command.SetAction(call =>
        {
            string model = Trial.Quote(Path.Combine(AppContext.BaseDirectory, "microcircuit.toml"));
            string alone = $"{Trial.Quote(call.GetRequiredValue(spikenet))} run {model} --out {{out}} --quiet";
            string[] commands = call.GetValue(mpiexec) is { } launcher ? [alone, $"{launcher} {alone}"] : [alone];
            Print(Trial.Alternate(call.GetValue(repeats), commands));
        });
        return command;
    }

    private static void Print(Trial[][] contenders)
    {
        Console.WriteLine(
            "| Ranks | Step loop (s per simulated s) | Range | Gain | Set-up (s) | Peak per process (GB) |"
        );
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|");
        foreach (Trial[] trials in contenders)
        {
            int ranks = trials[0].Record!.Value.GetProperty("ranks").GetArrayLength();
            double loop = Trial.Median(trials, PerSimulatedSecond);
            string range = $"{trials.Min(PerSimulatedSecond):F2}–{trials.Max(PerSimulatedSecond):F2}";
            double gain = Trial.Median(contenders[0], PerSimulatedSecond) / loop;
            double setUp = Trial.Median(trials, trial => trial.Wall - trial.Loop);
            double gigabytes = Trial.Median(trials, trial => trial.PeakBytes) / 1e9;
            Console.WriteLine($"| {ranks} | {loop:F2} | {range} | {gain:F2} | {setUp:F1} | {gigabytes:F2} |");
        }
    }

    private static double PerSimulatedSecond(Trial trial) =>
        trial.Loop / trial.Record!.Value.GetProperty("end_seconds").GetDouble();
}

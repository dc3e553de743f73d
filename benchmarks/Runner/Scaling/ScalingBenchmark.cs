using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>What one rank of a large job has to do, by the number of ranks.</summary>
internal static class ScalingBenchmark
{
    public static Command Create()
    {
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
        var sizes = new Argument<int[]>("RANKS")
        {
            Description = "The sizes of the jobs. Efficiencies are against the first.",
            DefaultValueFactory = _ => [256, 4096, 65_536],
        };
        var ways = new Option<string[]>("--send-spikes")
        {
            Description = "The ways to compare.",
            DefaultValueFactory = _ => ["auto"],
        };
        var peer = new Option<string>("--peer")
        {
            Description = "A shell command to compare with, with {ranks}. It must print 'run_seconds S'.",
        };
        var command = new Command("scaling", "A dry run: one process plays one rank of many, on made-up spikes.")
        {
            sizes,
            ways.AcceptOnlyFromAmong("auto", "all", "targets"),
            peer,
            repeats,
        };
        command.SetAction(call =>
        {
            string ours = $"{Trial.Quote(Environment.ProcessPath!)} dry-rank {{ranks}}";
            Dictionary<string, string> contenders = call.GetRequiredValue(ways)
                .Distinct()
                .ToDictionary(way => way, way => $"{ours} {way} {{out}}");
            if (call.GetValue(peer) is { } theirs)
            {
                contenders["peer"] = theirs;
            }

            Compare(call.GetRequiredValue(sizes), contenders, call.GetValue(repeats));
        });
        return command;
    }

    private static void Compare(int[] sizes, Dictionary<string, string> contenders, int repeats)
    {
        Console.WriteLine(
            "| Ranks | Spikes to | CPU s per simulated s | Range | Efficiency | Received (MB/s) | Peak (MB) |\n"
                + "|--:|---|--:|--:|--:|--:|--:|"
        );
        Dictionary<string, double> firstCosts = [];
        foreach (int ranks in sizes)
        {
            IEnumerable<string> commands = contenders.Values.Select(command =>
                command.Replace("{ranks}", $"{ranks}", StringComparison.Ordinal)
            );
            foreach ((string label, Trial[] trials) in contenders.Keys.Zip(Trial.Alternate(repeats, commands)))
            {
                double seconds = Trial.Median(trials, trial => trial.Loop);
                firstCosts.TryAdd(label, seconds * ranks);
                double efficiency = firstCosts[label] / (seconds * ranks);
                double? received = trials[0].Record?.GetProperty("received_bytes").GetDouble() / 1e6;
                double peak = Trial.Median(trials, trial => trial.PeakBytes) / 1e6;
                string range = $"{trials.Min(trial => trial.Loop):G3}–{trials.Max(trial => trial.Loop):G3}";
                Console.WriteLine(
                    $"| {ranks} | {label} | {seconds:G3} | {range} | {efficiency:P0} | {received:F0} | {peak:F0} |"
                );
            }
        }
    }
}

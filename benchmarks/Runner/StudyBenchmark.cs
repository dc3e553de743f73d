using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>The start of any model file, side by side with another program for the same study.</summary>
internal static class StudyBenchmark
{
    public static Command Create()
    {
        Option<string> spikenet = NetworkBenchmark.SpikenetOption();
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
        var model = new Argument<string>("MODEL") { Description = "The study's model file." };
        var duration = new Option<double>("--duration")
        {
            Description = "The seconds to simulate.",
            DefaultValueFactory = _ => 30,
        };
        var peer = new Option<string>("--peer")
        {
            Description = "A shell command with {out} and {duration}. It must print 'run_seconds S'.",
        };
        var command = new Command("study", "The step loop of a study, against its authors' program.")
        {
            model,
            duration,
            peer,
            spikenet,
            repeats,
        };
        command.SetAction(call =>
        {
            string run =
                $"{Trial.Quote(call.GetRequiredValue(spikenet))} run {Trial.Quote(call.GetRequiredValue(model))}";
            OrderedDictionary<string, string> commands = [];
            commands["SpikeNet"] = $"{run} --out {{out}} --duration {{duration}} --quiet";
            if (call.GetValue(peer) is { } theirs)
            {
                commands["peer"] = theirs;
            }

            Compare(commands, call.GetValue(duration), call.GetValue(repeats));
        });
        return command;
    }

    private static void Compare(OrderedDictionary<string, string> commands, double duration, int repeats)
    {
        Trial[][] trials = Trial.Alternate(
            repeats,
            commands.Values.Select(command => command.Replace("{duration}", $"{duration}", StringComparison.Ordinal))
        );
        double ours = Trial.Median(trials[0], trial => trial.Loop);
        Console.WriteLine(
            "| Simulator | Step loop (s per simulated s) | Range | Times SpikeNet's | Set-up (s) |\n|---|--:|--:|--:|--:|"
        );
        foreach ((string label, Trial[] own) in commands.Keys.Zip(trials))
        {
            double loop = Trial.Median(own, trial => trial.Loop);
            double fastest = own.Min(trial => trial.Loop) / duration;
            double slowest = own.Max(trial => trial.Loop) / duration;
            double setUp = Trial.Median(own, trial => trial.Wall - trial.Loop);
            Console.WriteLine(
                $"| {label} | {loop / duration:G3} | {fastest:G3}–{slowest:G3} | {loop / ours:F1} | {setUp:F2} |"
            );
        }
    }
}

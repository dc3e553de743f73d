using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>The plastic networks, with their rule built in and with the same rule written as equations.</summary>
internal static class RuleBenchmark
{
    public static Command Create()
    {
        Option<string> spikenet = NetworkBenchmark.SpikenetOption();
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
        var command = new Command("rules", "Learning rules as equations against the same rules built in.")
        {
            spikenet,
            repeats,
        };
        command.SetAction(call =>
        {
            Console.WriteLine(
                "| Network | Built in (s per simulated s) | Equations | Speed of the equations | Spikes recorded |\n"
                    + "|---|--:|--:|--:|--:|"
            );
            foreach (string rule in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "rules")).Order())
            {
                Compare(rule, call.GetRequiredValue(spikenet), call.GetValue(repeats));
            }
        });
        return command;
    }

    private static void Compare(string rule, string spikenet, int repeats)
    {
        string network = Trial.Quote(Path.Combine(Trial.Networks, Path.GetFileName(rule)));
        string Run(string files) =>
            $"cat {files} > {{out}}/model.toml && {Trial.Quote(spikenet)} run {{out}}/model.toml --out {{out}} --quiet";

        Trial[][] trials = Trial.Alternate(repeats, Run(network), Run($"{network} {Trial.Quote(rule)}"));
        double duration = trials[0][0].Record!.Value.GetProperty("simulated_seconds").GetDouble();
        double builtIn = Trial.Median(trials[0], trial => trial.Loop) / duration;
        double written = Trial.Median(trials[1], trial => trial.Loop) / duration;
        Console.WriteLine(
            $"| {Path.GetFileNameWithoutExtension(rule)} | {builtIn:G3} | {written:G3} | {builtIn / written:F2} "
                + $"| {trials[0][0].RecordedSpikes}, {trials[1][0].RecordedSpikes} |"
        );
    }
}

using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>Neurons and connectivity that are written as equations, beside built-in ones and a peer.</summary>
internal sealed class EquationBenchmark(string spikenet, int repeats)
{
    public static Command Create()
    {
        Option<string> spikenet = NetworkBenchmark.SpikenetOption();
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
        var peer = new Option<string>("--peer")
        {
            Description = "A shell command that runs {model} in another simulator, and prints 'run_seconds S'.",
        };
        var command = new Command("equations", "Neurons and connectivity written as equations.")
        {
            spikenet,
            peer,
            repeats,
        };
        command.SetAction(call =>
        {
            var benchmark = new EquationBenchmark(call.GetRequiredValue(spikenet), call.GetValue(repeats));
            benchmark.AgainstBuiltIn();
            benchmark.HodgkinHuxley(call.GetValue(peer));
            benchmark.StartUp();
            benchmark.Connectivity();
        });
        return command;
    }

    private static string ModelOf(string network) => Trial.Quote(Path.Combine(Trial.Networks, $"{network}.toml"));

    private static double LoopOf(Trial[] trials) => Trial.Median(trials, trial => trial.Loop);

    private static double RateOf(Trial[] trials) =>
        trials[0].Record!.Value.GetProperty("groups")[0].GetProperty("rate").GetDouble();

    private string Run(string network, string flags = "") =>
        $"{Trial.Quote(spikenet)} run {ModelOf(network)} --out {{out}} --quiet {flags}";

    private void AgainstBuiltIn()
    {
        Trial[][] trials = Trial.Alternate(repeats, Run("coba"), Run("coba-equations"));
        Console.WriteLine(
            $"- coba in equations runs {LoopOf(trials[0]) / LoopOf(trials[1]):F2} times as fast as with TIF, "
                + $"at {RateOf(trials[1]):F1} Hz against {RateOf(trials[0]):F1} Hz"
        );
    }

    private void HodgkinHuxley(string? peer)
    {
        string? theirs = peer?.Replace("{model}", ModelOf("cobahh"), StringComparison.Ordinal);
        Trial[][] trials = Trial.Alternate(repeats, theirs is null ? [Run("cobahh")] : [Run("cobahh"), theirs]);
        double ours = LoopOf(trials[0]);
        string ratio = theirs is null ? "" : $", {LoopOf(trials[1]) / ours:F1} times as fast as the peer";
        Console.WriteLine($"- cobahh takes {ours:F2} s at {RateOf(trials[0]):F1} Hz{ratio}");
    }

    private void StartUp()
    {
        const string OneStep = "--duration 1e-4";
        Trial[][] trials = Trial.Alternate(repeats, Run("coba", OneStep), Run("cobahh", OneStep));
        double[] walls = [.. trials.Select(own => Trial.Median(own, trial => trial.Wall))];
        Console.WriteLine($"- one step, from start to exit: {walls[0]:F2} s for coba, {walls[1]:F2} s for cobahh");
    }

    private void Connectivity()
    {
        Trial[] trials = Trial.Alternate(repeats, Run("ring"))[0];
        double build = Trial.Median(trials, trial => trial.Record!.Value.GetProperty("build_seconds").GetDouble());
        Console.WriteLine($"- 4,096 by 4,096 pairs from an expression are built in {build:F2} s");
    }
}

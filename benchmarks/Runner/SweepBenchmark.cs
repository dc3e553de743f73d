using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>How well a sweep uses a second core, and what a tiny run costs in one.</summary>
internal static class SweepBenchmark
{
    private const int TinyRuns = 1000;

    public static Command Create()
    {
        Option<string> spikenet = NetworkBenchmark.SpikenetOption();
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
        var command = new Command("sweeps", "A sweep on one core and on two, and 1,000 tiny runs.")
        {
            spikenet,
            repeats,
        };
        command.SetAction(call =>
        {
            string program = Trial.Quote(call.GetRequiredValue(spikenet));
            string arguments = $"{Trial.Quote(Path.Combine(Trial.Networks, "coba.toml"))} --out {{out}} --quiet";
            TwoCores($"{program} sweep {arguments}", call.GetValue(repeats));
            Tiny(program, arguments, call.GetValue(repeats));
        });
        return command;
    }

    private static void TwoCores(string sweep, int repeats)
    {
        string seeds = $"{sweep} --duration 50 --vary simulation.seed=1..12";
        double[] walls = Walls(repeats, $"{seeds} --jobs 1", $"{seeds} --jobs 2");
        Console.WriteLine(
            $"- 12 seeds of coba for 50 s: {walls[0]:F2} s with one job, {walls[1]:F2} s with two, "
                + $"{walls[0] / walls[1]:F2} times as fast"
        );
    }

    private static void Tiny(string program, string arguments, int repeats)
    {
        string tiny = $"{arguments} --duration 0.01 --set e.size=80 --set i.size=20";
        double[] walls = Walls(
            repeats,
            $"{program} sweep {tiny} --vary simulation.seed=1..{TinyRuns} --jobs 1",
            $"{program} run {tiny}"
        );
        Console.WriteLine(
            $"- {TinyRuns} runs of 100 neurons for 10 ms, one at a time: {walls[0]:F2} s; "
                + $"one such run as a process of its own: {walls[1]:F2} s"
        );
    }

    private static double[] Walls(int repeats, params string[] commands) =>
        [.. Trial.Alternate(repeats, commands).Select(trials => Trial.Median(trials, trial => trial.Wall))];
}

using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>What surrounds the step loop: starting, recording, silence and size.</summary>
internal sealed class CostBenchmark(string spikenet, int repeats)
{
    public static Command Create()
    {
        (Option<string> spikenet, Option<int> repeats) = (
            NetworkBenchmark.SpikenetOption(),
            NetworkBenchmark.RepeatsOption()
        );
        var command = new Command("costs", "Start-up, recording, silence and ten times the neurons.")
        {
            spikenet,
            repeats,
        };
        command.SetAction(call =>
        {
            var benchmark = new CostBenchmark(call.GetRequiredValue(spikenet), call.GetValue(repeats));
            benchmark.StartUp();
            benchmark.Recording();
            benchmark.Silence();
            benchmark.Growth("coba", 2, 3200, 800, 0.02);
            benchmark.Growth("brunel", 0.2, 8000, 2000, 0.1);
        });
        return command;
    }

    private static double Field(Trial trial, string name) => trial.Record!.Value.GetProperty(name).GetDouble();

    private static double OfRank(Trial trial, string name) =>
        trial.Record!.Value.GetProperty("ranks")[0].GetProperty(name).GetDouble();

    private string Run(string network, params IEnumerable<string> settings) =>
        $"{Trial.Quote(spikenet)} run {Trial.Quote(Path.Combine(Trial.Networks, $"{network}.toml"))} --out {{out}} --quiet {string.Join(' ', settings.Select(setting => $"--set {setting}"))}";

    private void StartUp() =>
        Console.WriteLine(
            $"- coba for 1 simulated second, from start to exit: {Trial.Median(Trial.Alternate(repeats, Run("coba", "simulation.duration=1"))[0], trial => trial.Wall):F2} s"
        );

    private void Recording()
    {
        const string Long = "simulation.duration=60",
            All = "monitor.0.first=3200";
        double[] loops =
        [
            .. Trial
                .Alternate(
                    repeats,
                    Run("coba", Long, "monitor.0.first=0"),
                    Run("coba", Long, All),
                    Run("coba", Long, All, "monitor.0.file=e.ras")
                )
                .Select(trials => Trial.Median(trials, trial => trial.Loop)),
        ];
        Console.WriteLine(
            $"- recording all of coba's excitatory spikes: {(loops[1] / loops[0]) - 1:P0} as spk, {(loops[2] / loops[0]) - 1:P0} as ras"
        );
    }

    private void Silence()
    {
        // Without its drive, the network fires from its first potentials and then dies out, and all its state decays.
        double[] seconds = [10, 100];
        double[] loops =
        [
            .. Trial
                .Alternate(
                    repeats,
                    seconds.Select(duration =>
                        Run("triplet", $"simulation.duration={duration}", "drive.rate=0", "e.size=2000", "i.size=500")
                    )
                )
                .Select((trials, at) => Trial.Median(trials, trial => trial.Loop) / seconds[at]),
        ];
        Console.WriteLine(
            $"- a silent plastic network: {loops[0]:G3} s per simulated second over 10 s, {loops[1]:G3} over 100 s"
        );
    }

    private void Growth(string network, double duration, int excitatory, int inhibitory, double sparseness)
    {
        string[] connections = ["ee", "ei", "ie", "ii"];
        string Scaled(int factor) =>
            Run(
                network,
                [
                    $"simulation.duration={duration}",
                    $"e.size={excitatory * factor}",
                    $"i.size={inhibitory * factor}",
                    .. connections.Select(name => $"{name}.sparseness={sparseness / factor}"),
                ]
            );
        foreach (
            (int factor, Trial[] trials) in Trial
                .Alternate(repeats, Scaled(1), Scaled(10))
                .Select((trials, at) => (at == 0 ? 1 : 10, trials))
        )
        {
            Console.WriteLine(
                $"- {network} with {factor} times the neurons: built in {Trial.Median(trials, trial => Field(trial, "build_seconds")):F2} s, "
                    + $"{Trial.Median(trials, trial => OfRank(trial, "peak_memory_bytes")) / 1e6:F0} MB, {Trial.Median(trials, trial => OfRank(trial, "propagate_seconds") / OfRank(trial, "events")) * 1e9:F2} ns per event "
                    + $"({Trial.Median(trials, trial => trial.Loop / OfRank(trial, "events")) * 1e9:F2} with the neurons), {trials[0].Record!.Value.GetProperty("groups")[0].GetProperty("rate").GetDouble():F1} Hz"
            );
        }
    }
}

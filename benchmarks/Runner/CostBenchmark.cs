using System.CommandLine;

namespace SpikeNet.Benchmarks;

/// <summary>What surrounds the step loop: starting, recording, silence and size.</summary>
internal sealed class CostBenchmark(string spikenet, int repeats)
{
    public static Command Create()
    {
        Option<string> spikenet = NetworkBenchmark.SpikenetOption();
        Option<int> repeats = NetworkBenchmark.RepeatsOption();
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

    private string Run(string network, params IEnumerable<string> settings)
    {
        string model = Trial.Quote(Path.Combine(Trial.Networks, $"{network}.toml"));
        string flags = string.Join(' ', settings.Select(setting => $"--set {setting}"));
        return $"{Trial.Quote(spikenet)} run {model} --out {{out}} --quiet {flags}";
    }

    private void StartUp()
    {
        Trial[] trials = Trial.Alternate(repeats, Run("coba", "simulation.duration=1"))[0];
        double wall = Trial.Median(trials, trial => trial.Wall);
        Console.WriteLine($"- coba for 1 simulated second, from start to exit: {wall:F2} s");
    }

    private void Recording()
    {
        const string Long = "simulation.duration=60";
        const string All = "monitor.0.first=3200";
        string none = Run("coba", Long, "monitor.0.first=0");
        string binary = Run("coba", Long, All);
        string text = Run("coba", Long, All, "monitor.0.file=e.ras");
        double[] loops = MedianLoops(none, binary, text);
        double binaryCost = (loops[1] / loops[0]) - 1;
        double textCost = (loops[2] / loops[0]) - 1;
        Console.WriteLine($"- recording all of coba's excitatory spikes: {binaryCost:P0} as spk, {textCost:P0} as ras");
    }

    private void Silence()
    {
        // Without its drive, the network fires from its first potentials and then dies out, and all its state decays.
        string Silent(double duration) =>
            Run("triplet", $"simulation.duration={duration}", "drive.rate=0", "e.size=2000", "i.size=500");
        double[] loops = MedianLoops(Silent(10), Silent(100));
        Console.WriteLine(
            $"- a silent plastic network: {loops[0] / 10:G3} s per simulated second over 10 s, "
                + $"{loops[1] / 100:G3} over 100 s"
        );
    }

    private double[] MedianLoops(params string[] commands) =>
        [.. Trial.Alternate(repeats, commands).Select(trials => Trial.Median(trials, trial => trial.Loop))];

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
        int[] factors = [1, 10];
        Trial[][] byFactor = Trial.Alternate(repeats, factors.Select(Scaled));
        foreach ((int factor, Trial[] trials) in factors.Zip(byFactor))
        {
            double build = Trial.Median(trials, trial => Field(trial, "build_seconds"));
            double bytes = Trial.Median(trials, trial => OfRank(trial, "peak_memory_bytes"));
            double perEvent = Trial.Median(trials, trial =>
                OfRank(trial, "propagate_seconds") / OfRank(trial, "events")
            );
            double withNeurons = Trial.Median(trials, trial => trial.Loop / OfRank(trial, "events"));
            double rate = trials[0].Record!.Value.GetProperty("groups")[0].GetProperty("rate").GetDouble();
            Console.WriteLine(
                $"- {network} with {factor} times the neurons: built in {build:F2} s, {bytes / 1e6:F0} MB, "
                    + $"{perEvent * 1e9:F2} ns per event ({withNeurons * 1e9:F2} with the neurons), {rate:F1} Hz"
            );
        }
    }
}

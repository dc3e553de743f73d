using System.CommandLine;
using System.Text.RegularExpressions;

namespace SpikeNet.Benchmarks;

/// <summary>The four networks, side by side with a peer.</summary>
internal static class NetworkBenchmark
{
    public static readonly string[] Names = ["coba", "brunel", "brunel-stdp", "triplet"];

    public static Option<string> SpikenetOption() =>
        new("--spikenet") { Description = "The published spikenet.", DefaultValueFactory = _ => "out/spikenet" };

    public static Option<int> RepeatsOption() =>
        new("--repeats") { Description = "How often each command runs.", DefaultValueFactory = _ => 5 };

    public static Command Create()
    {
        Option<string> spikenet = SpikenetOption();
        Option<int> repeats = RepeatsOption();
        var names = new Argument<string[]>("NETWORK")
        {
            Description = "Which to run.",
            DefaultValueFactory = _ => Names,
        };
        var peer = new Option<string>("--peer")
        {
            Description =
                "A shell command for the peer, with {model}, {name} or {index} (from 0), {out}, {duration} and {seed}. "
                + "It must print 'run_seconds S' and write its spk files into {out}.",
        };
        var mpiexec = new Option<string>("--mpiexec")
        {
            Description = "Also run both under this launcher, such as 'mpiexec -n 2'.",
        };
        var device = new Option<string>("--device") { Description = "Also run spikenet on this device." };
        var variants = new Option<bool>("--variants")
        {
            Description = "Also run without AVX-512, and as a C# program with the runtime's default settings.",
        };
        var seeds = new Option<int>("--seeds")
        {
            Description = "Take the medians over the seeds from 1 to this, each run --repeats times.",
            DefaultValueFactory = _ => 1,
        };
        var command = new Command("networks", "Step loop, set-up time, memory and rate of the benchmark networks.")
        {
            names.AcceptOnlyFromAmong(Names),
            spikenet,
            peer,
            mpiexec,
            device,
            variants,
            seeds,
            repeats,
        };
        command.SetAction(call =>
        {
            string ours =
                $"{Trial.Quote(call.GetRequiredValue(spikenet))} run {{model}} --seed {{seed}} --out {{out}} --quiet";
            string library = $"{Trial.Quote(Environment.ProcessPath!)} program {{name}} {{out}} {{duration}} {{seed}}";
            string? theirs = call.GetValue(peer);
            string? launcher = call.GetValue(mpiexec);
            string? other = call.GetValue(device);
            bool more = call.GetValue(variants);
            Contender?[] contenders =
            [
                theirs is null ? null : new("peer", theirs, IsPeer: true),
                new("SpikeNet", ours),
                other is null ? null : new($"SpikeNet, {other}", $"{ours} --device {other}"),
                more ? new("SpikeNet, no AVX-512", $"DOTNET_EnableAVX512=0 {ours}") : null,
                more ? new("C# program", library) : null,
                theirs is null || launcher is null
                    ? null
                    : new("peer, MPI", $"{launcher} {theirs}", IsPeer: true, IsParallel: true),
                launcher is null ? null : new("SpikeNet, MPI", $"{launcher} {ours}", IsParallel: true),
            ];
            Console.WriteLine(
                "| Network | Simulator | Step loop (s per simulated s) | Range | Times the peer "
                    + "| Set-up (s) | Peak (MB) | Rate of e (Hz) |\n|---|---|--:|--:|--:|--:|--:|--:|"
            );
            foreach (string name in call.GetRequiredValue(names))
            {
                Compare(name, [.. contenders.OfType<Contender>()], call.GetValue(seeds), call.GetValue(repeats));
            }
        });
        return command;
    }

    private static void Compare(string name, Contender[] contenders, int seeds, int repeats)
    {
        string model = Path.Combine(Trial.Networks, $"{name}.toml");
        string Setting(string key) =>
            Regex.Match(File.ReadAllText(model), $@"^{key} = (\S+)", RegexOptions.Multiline).Groups[1].Value;
        double duration = Trial.Number(Setting("duration"));
        double recorded = Trial.Number(Setting("first"));
        string CommandOf(Contender contender, int seed) =>
            contender
                .Command.Replace("{model}", Trial.Quote(model), StringComparison.Ordinal)
                .Replace("{name}", name, StringComparison.Ordinal)
                .Replace("{index}", $"{Array.IndexOf(Names, name)}", StringComparison.Ordinal)
                .Replace("{duration}", Setting("duration"), StringComparison.Ordinal)
                .Replace("{seed}", $"{seed}", StringComparison.Ordinal);
        Trial[][] RunSeed(int seed) => Trial.Alternate(repeats, contenders.Select(each => CommandOf(each, seed)));
        Trial[][][] bySeed = [.. Enumerable.Range(1, seeds).Select(RunSeed)];
        Trial[][] trials = [.. contenders.Select((_, at) => bySeed.SelectMany(ofSeed => ofSeed[at]).ToArray())];
        foreach ((Contender contender, Trial[] own) in contenders.Zip(trials))
        {
            double loop = Trial.Median(own, trial => trial.Loop);
            int peer = Array.FindIndex(contenders, other => other.IsPeer && other.IsParallel == contender.IsParallel);
            string ratio =
                peer < 0 || contender.IsPeer ? "" : $"{Trial.Median(trials[peer], trial => trial.Loop) / loop:F1}";
            double fastest = own.Min(trial => trial.Loop) / duration;
            double slowest = own.Max(trial => trial.Loop) / duration;
            double setUp = Trial.Median(own, trial => trial.Wall - trial.Loop);
            double megabytes = Trial.Median(own, trial => trial.PeakBytes) / 1e6;
            double RateOf(Trial trial) => trial.RecordedSpikes / recorded / duration;
            string rates = $"{Trial.Median(own, RateOf):F1} ({own.Min(RateOf):F1}–{own.Max(RateOf):F1})";
            Console.WriteLine(
                $"| {name} | {contender.Label} | {loop / duration:G3} | {fastest:G3}–{slowest:G3} | {ratio} "
                    + $"| {setUp:F2} | {megabytes:F0} | {rates} |"
            );
        }
    }

    private sealed record Contender(string Label, string Command, bool IsPeer = false, bool IsParallel = false);
}

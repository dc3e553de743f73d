using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>The end of a run in a few lines: speed, rates, each rank's load, and the files.</summary>
internal static class ClosingSummary
{
    private const int MostFiles = 12;

    public static void Print(RunRecord record, TextWriter destination)
    {
        RunSummary summary = record.Summary;
        Network network = record.Simulation.Network;
        var output = new StringWriter();
        string speed =
            summary.SimulatedSeconds > 0
                ? $", {summary.SimulatedSeconds / summary.RunSeconds:0.###} times the speed of real time"
                : "";
        output.WriteLine(
            $"Simulated {summary.SimulatedSeconds} s in {summary.RunSeconds:F3} s{speed}. "
                + $"Building took {summary.BuildSeconds:F3} s."
        );
        output.WriteLine(
            $"{network.Ranks.Size} rank(s) ({network.Ranks.Description}); "
                + $"{record.Simulation.Runner.DeviceDescription}; "
                + $"imbalance {summary.Imbalance:F2}.\n"
        );
        TextTable.Print(output, ["group", "neurons", "spikes", "rate (Hz)"], network.Groups, record.RateOf, group =>
            [group.Name, $"{group.Size:N0}", $"{group.SpikeCount:N0}", $"{record.RateOf(group):F2}"]
        );
        PrintPhases(record.Simulation.Phases, output);
        TextTable.Print(
            output,
            ["rank", "neurons", "synapses", "events", "update (s)", "propagate (s)", "wait (s)", "memory"],
            summary.Ranks,
            rank => rank.ComputeSeconds,
            rank =>
                [
                    $"{rank.Rank}",
                    $"{rank.Neurons:N0}",
                    $"{rank.Synapses:N0}",
                    $"{rank.Events:N0}",
                    $"{rank.UpdateSeconds:F3}",
                    $"{rank.PropagateSeconds:F3}",
                    $"{rank.ExchangeSeconds:F3}",
                    ByteSize.Of(rank.PeakMemoryBytes),
                ]
        );
        string[] files =
        [
            RunRecord.FileName,
            .. network.Outputs.Select(file => file.PerRank ? RankFiles.SetNameOf(file.File) : file.File),
        ];
        string others = files.Length > MostFiles ? $" and {files.Length - MostFiles} more" : "";
        output.WriteLine($"Wrote to {record.Settings.Output}: {string.Join(", ", files.Take(MostFiles))}{others}");
        destination.Write(output.ToString());
    }

    private static void PrintPhases(IReadOnlyList<PhaseSummary> phases, TextWriter output)
    {
        const int MostGroups = 8;
        if (phases.Count == 0)
        {
            return;
        }

        IEnumerable<string> groups = phases[0].Groups.Take(MostGroups).Select(group => $"{group.Name} (Hz)");
        TextTable.Print(
            output,
            ["phase", "start (s)", "stop (s)", .. groups],
            phases,
            phase => phase.Start,
            phase =>
                [
                    phase.Name,
                    $"{phase.Start}",
                    $"{phase.Stop}",
                    .. phase.Groups.Take(MostGroups).Select(group => $"{group.Rate:F2}"),
                ]
        );
    }
}

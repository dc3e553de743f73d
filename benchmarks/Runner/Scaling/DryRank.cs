using System.CommandLine;
using System.Text.Json;
using Auryn.Net;

namespace SpikeNet.Benchmarks;

/// <summary>One rank of a job of 10 million neurons with 10,000 static inputs each, from sources at 10 Hz.</summary>
internal static class DryRank
{
    private const int Neurons = 10_000_000;
    private const float Rate = 10;
    private const double Dt = 1e-4;
    private const double WarmUp = 0.008;
    private const double Measured = 0.096;

    public static Command Create()
    {
        Argument<int> ranks = new("RANKS");
        Argument<SpikeRecipients> recipients = new("RECIPIENTS");
        Argument<string> folder = new("OUT");
        var command = new Command("dry-rank", "Play one rank of a large job.") { ranks, recipients, folder };
        command.Hidden = true;
        command.SetAction(call =>
        {
            string record = Run(call.GetValue(ranks), call.GetValue(recipients));
            File.WriteAllText(Path.Combine(call.GetRequiredValue(folder), "run.json"), record);
        });
        return command;
    }

    private static string Run(int ranks, SpikeRecipients recipients)
    {
        var peers = new ImaginedPeers(ranks, Neurons, Rate * Dt);
        var communicator = new Communicator(new(peers, threads: 1), thread: 0);
        using var simulation = new Simulation(
            new()
            {
                Dt = Dt,
                Communicator = communicator,
                SendSpikes = recipients,
            }
        );
        NeuronGroup sources = simulation.AddNeurons("sources", Neurons, new Poisson { Rate = Rate });
        simulation.Connect("inputs", sources, simulation.AddNeurons("e", Neurons, new Tif()), 1e-6, 1e-3);
        Meter meter = simulation.Add(new Meter(peers));
        simulation.Run(WarmUp + Measured);
        Dictionary<string, double> figures = new()
        {
            ["run_seconds"] = meter.Seconds / Measured,
            ["received_bytes"] = meter.Words * sizeof(int) / Measured,
            ["events"] = simulation.Network.Workload.Events / (WarmUp + Measured),
        };
        return JsonSerializer.Serialize(figures);
    }

    /// <summary>Counts from the end of the warm-up.</summary>
    private sealed class Meter(ImaginedPeers peers) : NetworkMonitor(interval: WarmUp)
    {
        private double secondsBefore;
        private long wordsBefore;

        public double Seconds { get; private set; }

        public long Words { get; private set; }

        protected override void Sample(double time)
        {
            double seconds = ThreadClock.Seconds() - peers.Seconds;
            if (time < 1.5 * WarmUp)
            {
                secondsBefore = seconds;
                wordsBefore = peers.WordsReceived;
            }

            Seconds = seconds - secondsBefore;
            Words = peers.WordsReceived - wordsBefore;
        }
    }
}

using System.CommandLine;
using System.Text.Json;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary><c>spikenet plan</c>: each rank's share of a job, predicted and, for one rank, measured.</summary>
internal static class PlanCommand
{
    private const double DefaultRate = 10;

    public static Command Create(TextWriter output, ILoggerFactory log)
    {
        var model = new ModelArguments();
        var ranks = new NumberOption<int>(
            "--ranks",
            "The number of ranks in the job. The default is 1.",
            least: 1,
            most: 1 << 20
        );
        var rate = new NumberOption<double>(
            "--rate",
            $"The mean firing rate to assume for the exchange, in Hz. The default is {DefaultRate}.",
            least: 0,
            most: 1e6
        );
        var build = new NumberOption<int>("--build", "Also build this rank's share alone, and measure it.", least: 0)
        {
            HelpName = "RANK",
        };
        var asJson = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new Command(
            "plan",
            "Predict each rank's neurons, synapses and memory, without MPI and without building the network."
        )
        {
            model.File,
            ranks,
            model.Set,
            rate,
            build,
            asJson,
        };
        command.SetAction(call =>
        {
            int size = call.GetValue(ranks) ?? 1,
                rank = Check.Index(call.GetValue(build) ?? 0, size, "--build");
            var file = new ModelFile(call.GetRequiredValue(model.File), call.GetValue(model.Set) ?? []);
            using var declared = new DeclaredModel(
                file,
                new() { Communicator = Communicator.DryRun(rank, size), LoggerFactory = log }
            );
            Simulation simulation = declared.Simulation;
            var plan = new JobPlan(
                declared.Blame(simulation.Plan),
                ExchangeOf(simulation.Network, call.GetValue(rate) ?? DefaultRate),
                call.GetValue(build) is null
                    ? null
                    : declared.Blame(() =>
                    {
                        simulation.Runner.Build();
                        return simulation.Summarize();
                    })
            );
            output.Write(call.GetValue(asJson) ? ToJson(plan) : ToText(plan));
        });
        return command;
    }

    /// <summary>
    /// Each rank receives every spike as 4 bytes, and from each rank a header and a count per group and step.
    /// </summary>
    private static Exchange ExchangeOf(Network network, double rate)
    {
        int steps = StepLoop.WindowOf(network, null),
            ranks = network.Ranks.Size;
        double spikes = network.Groups.Sum(group => (double)group.Size) * rate * steps * network.Dt,
            counts = ranks * (3.0 + (network.Groups.Count * steps));
        return new(rate, steps, 1 / (steps * network.Dt), ranks == 1 ? 0 : sizeof(int) * (spikes + counts));
    }

    private static string ToText(JobPlan plan)
    {
        var text = new StringWriter();
        text.WriteLine(
            $"{plan.Ranks.Sum(rank => rank.Neurons):N0} neurons and about {plan.Ranks.Sum(rank => rank.Synapses):N0} synapses on {plan.Ranks.Count} rank(s).\n"
        );
        TextTable.Print(
            text,
            ["rank", "neurons", "synapses", "memory"],
            plan.Ranks,
            rank => rank.MemoryBytes,
            rank => [$"{rank.Rank}", $"{rank.Neurons:N0}", $"{rank.Synapses:N0}", ByteSize.Of(rank.MemoryBytes)]
        );
        text.WriteLine(
            $"Memory: at most {ByteSize.Of(plan.Ranks.Max(rank => rank.MemoryBytes))} per rank, {ByteSize.Of(plan.Ranks.Sum(rank => (double)rank.MemoryBytes))} in all."
        );
        (double rate, int steps, double perSecond, double bytes) = plan.Exchange;
        text.WriteLine(
            $"Exchange: every {steps} step(s). At {rate} Hz each rank receives {ByteSize.Of(bytes)} per exchange, {ByteSize.Of(bytes * perSecond)} per simulated second."
        );
        if (plan.Built is { Ranks: [var built] })
        {
            text.WriteLine(
                $"Rank {built.Rank}, built alone in {plan.Built.BuildSeconds:F2} s: {built.Neurons:N0} neurons, {built.Synapses:N0} synapses, a peak of {ByteSize.Of(built.PeakMemoryBytes)}."
            );
        }

        return text.ToString();
    }

    private static string ToJson(JobPlan plan)
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, RunRecord.JsonOptions))
        {
            void Write(RankPlan rank)
            {
                json.WriteNumber("rank", rank.Rank);
                json.WriteNumber("neurons", rank.Neurons);
                json.WriteNumber("synapses", rank.Synapses);
                json.WriteNumber("memory_bytes", rank.MemoryBytes);
            }

            json.WriteStartObject();
            json.WriteObjects("ranks", plan.Ranks, Write);
            json.WriteStartObject("exchange");
            json.WriteNumber("assumed_rate", plan.Exchange.Rate);
            json.WriteNumber("every_steps", plan.Exchange.Steps);
            json.WriteNumber("bytes_per_exchange", Math.Round(plan.Exchange.Bytes));
            json.WriteNumber("bytes_per_simulated_second", Math.Round(plan.Exchange.Bytes * plan.Exchange.PerSecond));
            json.WriteEndObject();
            if (plan.Built is { Ranks: [var built] })
            {
                json.WriteStartObject("built");
                Write(new(built.Rank, built.Neurons, built.Synapses, built.PeakMemoryBytes));
                json.WriteNumber("build_seconds", plan.Built.BuildSeconds);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        return System.Text.Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    private sealed record Exchange(double Rate, int Steps, double PerSecond, double Bytes);

    private sealed record JobPlan(IReadOnlyList<RankPlan> Ranks, Exchange Exchange, RunSummary? Built);
}

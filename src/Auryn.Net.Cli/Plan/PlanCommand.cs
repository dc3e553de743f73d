using System.CommandLine;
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
        Option<string> device = Devices.Option("Any but cpu adds each rank's device memory. Only --build opens it.");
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
            device,
            asJson,
        };
        command.SetAction(call =>
        {
            int size = call.GetValue(ranks) ?? 1;
            int rank = Check.Index(call.GetValue(build) ?? 0, size, "--build");
            var file = new ModelFile(call.GetRequiredValue(model.File), call.GetValue(model.Set) ?? []);
            using var declared = new DeclaredModel(
                file,
                new()
                {
                    Communicator = Communicator.DryRun(rank, size),
                    Device = Devices.Open(call.GetRequiredValue(device)),
                    LoggerFactory = log,
                }
            );
            Simulation simulation = declared.Simulation;
            IReadOnlyList<RankPlan> shares = declared.Blame(simulation.Plan);
            var exchange = ExchangePlan.Of(simulation.Network, call.GetValue(rate) ?? DefaultRate);
            RunSummary? built = call.GetValue(build) is null ? null : declared.Blame(() => Build(simulation));
            var plan = new JobPlan(shares, exchange, built);
            output.Write(call.GetValue(asJson) ? plan.ToJson() : plan.ToText());
        });
        return command;
    }

    private static RunSummary Build(Simulation simulation)
    {
        simulation.Runner.Build();
        return simulation.Summarize();
    }
}

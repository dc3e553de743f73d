using System.CommandLine;
using Auryn.Net;
using Auryn.Net.Mpi;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary><c>spikenet run</c>: reads the options and starts the ranks.</summary>
internal static class RunCommand
{
    public const string NoMpi = "--no-mpi";

    public static Command Create(TextWriter output, TextWriter errors)
    {
        var model = new ModelArguments();
        var folder = new Option<string>("--out", "-o")
        {
            Description = "The folder for recordings, weights and run.json, which replace an earlier run's.",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".",
        };
        var duration = new NumberOption<double>("--duration", "The time to stop at, in seconds.", least: 0);
        var seed = new NumberOption<long>("--seed", "The seed of all random numbers.");
        var threads = new NumberOption<int>(
            "--threads",
            "Run this many ranks as threads of this process, or of each process under mpiexec.",
            least: 1,
            most: 4096
        );
        var noMpi = new Option<bool>(NoMpi)
        {
            Description = "Run alone even under mpiexec or srun, as one of many independent runs.",
            Arity = ArgumentArity.Zero,
        };
        Option<string> device = Devices.Option(
            "gpu takes only GPUs, opencl any OpenCL device, and emulated runs the GPU kernels on the CPU."
        );
        var exchangeEvery = new NumberOption<int>(
            "--exchange-every",
            "Exchange spikes after this many steps at most. The default is the shortest delay, or half of it.",
            least: 1
        );
        Option<SpikeRecipients> sendSpikes = new Option<SpikeRecipients>("--send-spikes")
        {
            Description = "Send a spike to all processes, or only to those with its targets. The default chooses.",
            HelpName = "auto|all|targets",
        }.AcceptOnlyFromAmong("auto", "all", "targets");
        var checkpoint = new Option<string>("--checkpoint")
        {
            Description = "Write a checkpoint here at the start, at the end, and on SIGTERM, SIGINT or SIGUSR1.",
            HelpName = "DIR",
        };
        var checkpointEvery = new NumberOption<double>(
            "--checkpoint-every",
            "Also write it every so many simulated seconds.",
            least: 0
        );
        var resume = new Option<string>("--resume")
        {
            Description = "Go on from this checkpoint, on any number of ranks.",
            HelpName = "DIR",
        };
        var newParameters = new Option<bool>("--new-parameters")
        {
            Description = "Resume although params differ from the checkpoint's, and use the new ones.",
        };
        var balance = new Option<string>("--balance")
        {
            Description = "Place the neurons from the costs that an earlier run measured.",
            HelpName = "RUN.json",
        };
        var memory = new NumberOption<double>(
            "--memory-limit",
            "The gigabytes that one rank may use. The default is its share of the machine's.",
            least: 0,
            most: 1e9
        );
        var quiet = new Option<bool>("--quiet", "-q") { Description = "Show no notes and no progress." };
        var command = new Command("run", "Run a model file, alone or under mpiexec.")
        {
            model.File,
            folder,
            duration,
            seed,
            model.Set,
            threads,
            noMpi,
            device,
            exchangeEvery,
            sendSpikes,
            checkpoint,
            checkpointEvery,
            resume,
            newParameters,
            balance,
            memory,
            quiet,
        };
        command.SetAction(call =>
        {
            List<string> overrides = [.. call.GetValue(model.Set) ?? []];
            if (call.GetValue(duration) is { } seconds)
            {
                overrides.Add($"simulation.duration={seconds:R}");
            }

            if (call.GetValue(seed) is { } number)
            {
                overrides.Add($"simulation.seed={number}");
            }

            var settings = new RunSettings(
                call.GetRequiredValue(model.File),
                [.. overrides],
                call.GetRequiredValue(folder),
                call.GetRequiredValue(device)
            )
            {
                ExchangeEvery = call.GetValue(exchangeEvery),
                SendSpikes = call.GetValue(sendSpikes),
                Checkpoint = call.GetValue(checkpoint),
                CheckpointEvery = call.GetValue(checkpointEvery),
                Resume = call.GetValue(resume),
                NewParameters = call.GetValue(newParameters),
                Balance = call.GetValue(balance),
                MemoryLimitGigabytes = call.GetValue(memory),
                Verbosity = call.GetValue(quiet) ? LogLevel.Warning : LogLevel.Information,
            };
            return Start(settings, call.GetValue(threads) ?? 1, call.GetValue(noMpi), output, errors);
        });
        return command;
    }

    private static int Start(RunSettings settings, int threads, bool isAlone, TextWriter output, TextWriter errors)
    {
        using var signals = new StopSignals();
        var file = new Lazy<ModelFile>(() => new(settings.Model, settings.Overrides));
        void RunRank(Communicator ranks)
        {
            Check.That(
                settings.CheckpointEvery is null || settings.Checkpoint is not null,
                "--checkpoint-every needs --checkpoint DIR."
            );
            Check.That(!settings.NewParameters || settings.Resume is not null, "--new-parameters needs --resume DIR.");
            Check.That(
                !new[] { settings.Output, settings.Checkpoint, settings.Resume, settings.Balance }.Contains(""),
                "An option was given an empty path."
            );
            new RankRun(settings, file.Value, ranks, signals, output, errors).Run();
        }

        return isAlone ? MpiJob.RunAlone(threads, RunRank) : MpiJob.Run(threads, RunRank);
    }
}

using System.CommandLine;
using Auryn.Net;
using Auryn.Net.Mpi;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Sweep;

/// <summary><c>spikenet sweep</c>: reads the options and starts the ranks.</summary>
internal static class SweepCommand
{
    public static Command Create(TextWriter output, TextWriter errors)
    {
        var model = new ModelArguments();
        var vary = new Option<string[]>("--vary")
        {
            Description = "A key and its values, such as ee.weight=0.1,0.2 or simulation.seed=1..5. May be repeated.",
            HelpName = "NAME.KEY=VALUES",
            Required = true,
        };
        var folder = new Option<string>("--out", "-o")
        {
            Description = "The folder for sweep.csv and a folder per run. Runs that have ended there are not repeated.",
            HelpName = "DIR",
            Required = true,
        };
        var jobs = new NumberOption<int>(
            "--jobs",
            "How many runs a process takes at once. The default is one per core, or one per rank under mpiexec.",
            least: 1,
            most: 4096
        );
        var duration = new NumberOption<double>("--duration", "The time to stop at, in seconds.", least: 0);
        var resume = new Option<string>("--resume")
        {
            Description = "Start every run from this checkpoint.",
            HelpName = "DIR",
        };
        var newParameters = new Option<bool>("--new-parameters")
        {
            Description = "Resume although params differ from the checkpoint's, and use the new ones.",
        };
        var quiet = new Option<bool>("--quiet", "-q") { Description = "Show no notes and no progress." };
        var command = new Command(
            "sweep",
            "Run a model file with every combination of some values, over cores or ranks."
        )
        {
            model.File,
            vary,
            folder,
            jobs,
            model.Set,
            duration,
            resume,
            newParameters,
            quiet,
        };
        command.SetAction(call =>
        {
            List<string> overrides = [.. call.GetValue(model.Set) ?? []];
            if (call.GetValue(duration) is { } seconds)
            {
                overrides.Add(FormattableString.Invariant($"simulation.duration={seconds:R}"));
            }

            var common = new RunSettings(
                call.GetRequiredValue(model.File),
                [.. overrides],
                call.GetRequiredValue(folder),
                "cpu"
            )
            {
                Resume = call.GetValue(resume),
                NewParameters = call.GetValue(newParameters),
                Verbosity = call.GetValue(quiet) ? LogLevel.Warning : LogLevel.Information,
            };
            using var signals = new StopSignals();
            return MpiJob.Run(ranks =>
            {
                SweepSettings settings = Read(common, call.GetRequiredValue(vary), call.GetValue(jobs));
                new RankSweep(settings, ranks, signals, output, errors).Run();
            });
        });
        return command;
    }

    public static SweepSettings Read(RunSettings common, IEnumerable<string> vary, int? jobs)
    {
        Check.That(!common.NewParameters || common.Resume is not null, "--new-parameters needs --resume DIR.");
        Check.That(common.Output != "" && common.Resume != "", "An option was given an empty path.");
        var plan = new SweepPlan(Path.GetFileName(common.Model), common.Overrides, [.. vary.Select(VariedKey.Parse)]);
        Check.That(!plan.IsTooLarge, $"A sweep is limited to {VariedKey.MostRuns} runs.");
        var keys = plan.Varied.CountBy(key => key.Key, StringComparer.OrdinalIgnoreCase);
        string? repeated = keys.FirstOrDefault(key => key.Value > 1).Key;
        Check.That(repeated is null, $"{repeated} is varied twice. List all its values in one --vary.");
        return new(plan, common, jobs);
    }
}

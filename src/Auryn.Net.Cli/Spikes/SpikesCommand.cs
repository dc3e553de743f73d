using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary><c>spikenet spikes</c>.</summary>
internal static class SpikesCommand
{
    public static Command Create(TextWriter errors, ILogger log)
    {
        var names = new Argument<string[]>("FILE")
        {
            Description = "spk, ras, SONATA, NEST or BMTK files; e.spk also stands for e.0.spk, e.1.spk, ...",
            Arity = ArgumentArity.OneOrMore,
        };
        var from = new NumberOption<double>("--from", "Keep spikes from this time on, in seconds.", least: 0);
        var to = new NumberOption<double>("--to", "Keep spikes before this time.", least: 0);
        var last = new NumberOption<double>(
            "--last",
            "Keep this many seconds before --to, or up to the last spike. Replaces --from.",
            least: 0
        );
        var maxId = new NumberOption<int>("--maxid", "Keep ids below this.", least: 0);
        var timeUnit = new Option<string>("--time-unit")
        {
            Description = "The unit of a text file's times: s, ms, us or a number of seconds.",
        };
        var firstId = new NumberOption<int>("--first-id", "Subtract this from every id.", least: 0);
        var population = new Option<string>("--population")
        {
            Description = "Keep this population of a file that has several.",
        };
        var output = new Option<string>("--output", "-o")
        {
            Description = "Write this ras file instead of standard output.",
        };
        var command = new Command("spikes", "Merge spike files by time, then id, into lines of 'time id'.")
        {
            names,
            from,
            to,
            last,
            maxId,
            timeUnit,
            firstId,
            population,
            output,
        };
        command.SetAction(call =>
        {
            string[] files = [.. call.GetRequiredValue(names).SelectMany(name => SpikeFile.PathsOf(name, log))];
            var format = new SpikeFileOptions
            {
                TimeUnit = call.GetValue(timeUnit) is { } unit ? TimeUnits.Parse(unit) : null,
                FirstId = call.GetValue(firstId) ?? 0,
                Population = call.GetValue(population),
                AreFlags = true,
            };
            var merge = new SpikeMerge(
                call.GetValue(from),
                call.GetValue(to),
                call.GetValue(last),
                call.GetValue(maxId)
            )
            {
                Format = format.Checked(),
            };
            if (call.GetValue(output) is not { } path)
            {
                merge.Write(files, StandardStreams.OpenOutput(), log);
                return;
            }

            if (RankFiles.ExtensionOf(path) == ".spk")
            {
                throw new InputException(path, 0, "the output is text, so name it .ras.");
            }

            using var file = new AtomicFile(path);
            long spikes = merge.Write(files, file.Stream, log);
            file.Commit();
            errors.WriteLine($"Wrote {spikes} spikes to {path}.");
        });
        return command;
    }
}

using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Cli.Report;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary><c>spikenet export</c>.</summary>
internal static class ExportCommand
{
    public static Command Create(TextWriter output, ILogger log)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The output folder of a run, which holds its run.json.",
        };
        var target = new Option<string>("--output", "-o")
        {
            Description = "The file to write. The default is DIR/spikes.h5.",
            HelpName = "FILE",
        };
        var command = new Command("export", "Write a run's recorded spikes as one SONATA file, for BMTK and libsonata.")
        {
            folder,
            target,
        };
        command.SetAction(call =>
        {
            string run = call.GetRequiredValue(folder);
            string path = call.GetValue(target) ?? Path.Combine(run, "spikes.h5");
            List<ExportedGroup> groups = Export(run, path, log);
            output.WriteLine($"Wrote {groups.Sum(group => group.Spikes)} spikes of {groups.Count} group(s) to {path}.");
        });
        return command;
    }

    public static List<ExportedGroup> Export(string folder, string path, ILogger log)
    {
        // This also keeps a slip from replacing a recording.
        if (Path.GetExtension(path).ToLowerInvariant() is not (".h5" or ".hdf5" or ".hdf" or ".sonata"))
        {
            throw new InputException(path, 0, "the output is HDF5, so name it .h5.");
        }

        var run = FinishedRun.Read(folder);
        List<ExportedGroup> groups = [];
        foreach (
            var recordings in run.Files.Where(file => file.Kind == "spikes").GroupBy(file => file.Source ?? file.File)
        )
        {
            ExportedGroup[] choices = [.. recordings.Select(recording => Survey(run, folder, recording, log))];
            groups.Add(choices.MaxBy(choice => choice.Spikes)!);
            if (choices.Length > 1)
            {
                log.Warn($"'{recordings.Key}' has {choices.Length} recordings. Only the largest is exported.");
            }
        }

        if (groups.Count == 0)
        {
            throw new InputException(folder, 0, "the run recorded no spikes. Add a [[monitor]] of the type Spike.");
        }

        Check.That(
            groups.DistinctBy(group => group.Name).Count() == groups.Count,
            "Two groups would get the same name."
        );
        SonataWriter.Write(path, groups);
        return groups;
    }

    private static ExportedGroup Survey(FinishedRun run, string folder, RecordedFile recording, ILogger log)
    {
        string[] paths = recording.PathsIn(folder);
        int expected = recording.PerRank ? run.Ranks.Length : 1;
        if (paths.Length == 0 || paths.Length < expected)
        {
            throw new InputException(
                Path.Combine(folder, recording.File),
                0,
                $"only {paths.Length} of this recording's {expected} files are there."
            );
        }

        string source = recording.Source ?? recording.File;
        string name = source == "." ? "_" : source.Replace('/', '_');
        if (name != source)
        {
            log.Warn($"HDF5 cannot name a group '{source}', so it is exported as '{name}'.");
        }

        return new(name, paths, paths.Sum(CountSpikes));
    }

    private static long CountSpikes(string path)
    {
        var order = new OrderCheck<TimedSpike, ByTime>();
        long count = 0;
        new SpikeReader(path).Drain(spikes =>
        {
            order.Add(spikes);
            count += spikes.Length;
        });
        return order.Ascends
            ? count
            : throw new InputException(path, 0, "the spikes are damaged: their times run backwards.");
    }
}

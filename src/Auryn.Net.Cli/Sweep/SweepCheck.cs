using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using Auryn.Net;

namespace SpikeNet.Cli.Sweep;

/// <summary>Declares every combination without building it, so that a typing error shows at once.</summary>
internal sealed class SweepCheck(SweepSettings settings, ModelFile model, Communicator ranks)
{
    private readonly ConcurrentDictionary<string, ulong> checksums = [];
    private readonly Lock totals = new();
    private ulong inputs;

    /// <summary>The predicted memory of the largest run, in bytes.</summary>
    public long LargestRun { get; private set; }

    /// <summary>Collective: checks a share on each rank, and returns the plan with its checksums.</summary>
    public SweepPlan Run(int threads, CancellationToken stop)
    {
        var faults = new ConcurrentDictionary<int, SpikeNetException>();
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Parallel.For(0, settings.Plan.Runs, options, (run, loop) =>
        {
            if (run % ranks.Size == ranks.Rank && !stop.IsCancellationRequested && Fault(run) is { } fault)
            {
                faults[run] = fault;
                loop.Break();
            }
        });
        if (!faults.IsEmpty)
        {
            throw faults.MinBy(fault => fault.Key).Value;
        }

        if (stop.IsCancellationRequested)
        {
            throw new SpikeNetException("A signal stopped the sweep before its first run.");
        }

        ulong keys = Hash(new Value(model.Root, default, "").ToString());
        ulong given = Hash(
            string.Join(
                '\n',
                [
                    $"{keys}",
                    .. settings.Plan.Settings,
                    .. settings.Plan.Varied.SelectMany(key => key.Values.Prepend(key.Key)),
                ]
            )
        );
        Share[] shares = [.. ranks.Gather([new Share(given, inputs, LargestRun)]).Select(rank => rank[0])];
        Check.That(
            shares.All(share => share.Given == given),
            "The ranks were not given the same sweep. Look for a stale copy of the model file on one node."
        );
        LargestRun = shares.Max(share => share.LargestRun);
        ulong allInputs = shares.Aggregate(HashOfCheckpoint(), (sum, share) => sum + share.Inputs);
        return settings.Plan with { ModelChecksum = $"{keys:x16}", InputChecksum = $"{allInputs:x16}" };
    }

    private static ulong Hash(string text) => XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(text));

    /// <summary>A pipe or a device has no length, and must keep its contents for the run.</summary>
    private static ulong HashOfInput(string path)
    {
        var hash = new XxHash3();
        foreach (string file in RankFiles.FindInput(path).Select(part => part.Path).DefaultIfEmpty(path))
        {
            using var input = InputStream.Open(file);
            hash.Append(input.SizeBound is null ? throw InputStream.PipeError(file) : input);
        }

        return hash.GetCurrentHashAsUInt64();
    }

    private static void RequireOwnFiles(DeclaredModel declared)
    {
        Network network = declared.Simulation.Network;
        string folder = Path.GetFullPath(network.OutputFolder) + Path.DirectorySeparatorChar;
        foreach (
            string file in network
                .Outputs.Select(output => output.File)
                .Concat(declared.Saves.Select(save => save.File))
        )
        {
            Check.That(
                Path.GetFullPath(network.OutputPath(file)).StartsWith(folder, StringComparison.Ordinal),
                $"'{file}' lies outside the run's folder, so the runs would write over each other."
            );
        }
    }

    private ulong HashOfCheckpoint() =>
        settings.Common.Resume is { } checkpoint ? HashOfInput(CheckpointLayout.Manifest(checkpoint)) : 0;

    private SpikeNetException? Fault(int run)
    {
        try
        {
            Declare(run);
            return null;
        }
        catch (Exception error) when (error is SpikeNetException or IOException or UnauthorizedAccessException)
        {
            string combination = string.Join(' ', settings.Plan.VariedSettingsOf(run));
            return new(
                SpikeNetException.From(error).Status,
                $"With {combination}: {error.Message} No run was started.",
                error
            );
        }
    }

    private void Declare(int run)
    {
        RunSettings own = settings.OfRun(run);
        var options = new SimulationOptions { OutputFolder = own.Output };
        using var declared = new DeclaredModel(model.With(own.Overrides), options, resumes: own.Resume is not null);
        Simulation simulation = declared.Simulation;
        Check.That(
            declared.Duration is not null,
            "No duration is given. Add one under [simulation], or pass --duration."
        );
        RequireOwnFiles(declared);
        foreach (FileInputGroup replay in simulation.Network.Groups.OfType<FileInputGroup>())
        {
            replay.Build();
        }

        using CheckpointReader? checkpoint = own.Resume is { } folder
            ? simulation.OpenCheckpoint(folder, own.NewParameters)
            : null;
        Func<SparseConnection, long?>? known = checkpoint is null ? null : checkpoint.SynapsesOf;
        long bytes = declared.Blame(() =>
            new Planner(simulation.Network, options.Device, known).AllRanks()[0].MemoryBytes
        );
        ulong read = Hash(
            $"{run} {string.Join(' ', declared.Inputs.Select(path => checksums.GetOrAdd(path, HashOfInput)))}"
        );
        lock (totals)
        {
            inputs += read;
            LargestRun = Math.Max(LargestRun, bytes);
        }
    }

    private readonly record struct Share(ulong Given, ulong Inputs, long LargestRun);
}

using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary>What each rank does for <c>spikenet run</c>, from the declaration to the closing summary.</summary>
internal sealed class RankRun(
    RunSettings settings,
    ModelFile file,
    Communicator ranks,
    StopSignals signals,
    TextWriter output,
    TextWriter errors
)
{
    private bool IsFirst => ranks.Rank == 0;

    public void Run()
    {
        Value durationKey = file.Simulation["duration"]
            ?? throw new InputException(
                file.Path,
                0,
                "no duration is given. Add one under [simulation], or pass --duration."
            );
        double duration = durationKey.Blame(() => Check.NotNegative(durationKey.Number, nameof(duration)));
        using var log = new MessageLog(errors, settings.Verbosity);
        using ProgressDisplay? progress = IsFirst && log.IsEnabled(LogLevel.Information) ? new(errors, duration) : null;
        var options = new SimulationOptions
        {
            Communicator = ranks,
            Device = Devices.Open(settings.Device),
            OutputFolder = settings.Output,
            ExchangeEvery = settings.ExchangeEvery,
            SendSpikes = settings.SendSpikes,
            MemoryLimit = (long?)(settings.MemoryLimitGigabytes * 1e9),
            LoggerFactory = log,
            Progress = progress is null ? null : progress.Show,
        };
        Placement? placement = settings.Balance is { } earlier ? Balance(earlier, log) : null;
        using var model = new DeclaredModel(file, options, placement, settings.Resume is not null);
        Simulation simulation = model.Simulation;
        // If the run fails, this lets the recordings go without an error that would hide the first.
        using Recorder recorder = simulation.Runner.Recorder;
        using CancellationTokenRegistration onSignal = signals.Token.Register(simulation.RequestStop);
        long? checkpointSteps = settings.CheckpointEvery is { } every
            ? simulation.Network.AtLeastOneStep(every, "--checkpoint-every")
            : null;
        simulation.Network.Shared.Set("--checkpoint", settings.Checkpoint is null ? "not given" : "given");
        simulation.Network.Shared.Set("--checkpoint-every", $"{settings.CheckpointEvery}");
        simulation.Network.Shared.Set("--new-parameters", settings.NewParameters ? "given" : "not given");
        double start = model.Blame(() => Prepare(model, duration));
        simulation.Runner.ExpectEnd(simulation.Network.Steps(duration));
        progress?.Start(start);
        SpikeNetException? stop = Advance(simulation, duration, checkpointSteps);
        progress?.Dispose();
        if (stop is null or { Status: ExitStatus.StoppedByChecker })
        {
            model.Saves.ForEach(save => save.Connection.Save(save.File, save.Whole));
        }
        else if (IsFirst)
        {
            WarnOfStaleWeights(model);
        }

        recorder.Close();
        simulation.Network.Warnings.Share(Collective.Statistics);
        var record = new RunRecord(settings, file, simulation, simulation.Summarize(), start, stop);
        if (IsFirst)
        {
            record.Save();
            ClosingSummary.Print(record, output);
        }

        // A rank that threw first would take the others' attention from the files that rank 0 is writing.
        ranks.Barrier(Collective.End);
        if (stop is not null)
        {
            throw stop;
        }
    }

    private static void WarnOfStaleWeights(DeclaredModel model)
    {
        IEnumerable<string> paths = model.Saves.Select(save => model.Simulation.Network.OutputPath(save.File));
        string[] stale = [.. paths.Where(RankFiles.Exists)];
        if (stale.Length > 0)
        {
            model.Simulation.Network.Log.Warn(
                $"This run saves no weights, so these are still an earlier run's: {string.Join(", ", stale)}."
            );
        }
    }

    private Placement Balance(string earlier, ILogger log)
    {
        RankLoad[] loads = MeasuredLoads.Read(earlier);
        if (IsFirst)
        {
            string division = LoadBalancer.Shares(loads, ranks.Size) is { } shares
                ? $"shares of {string.Join(" : ", shares.Select(share => $"{share:F2}"))}, after their speeds."
                : "equal shares.";
            log.Note($"Balancing from {earlier}: every group is interleaved over all ranks, in {division}");
        }

        return LoadBalancer.Balance(loads, ranks.Size);
    }

    /// <summary>Builds or resumes the network, and returns its time.</summary>
    private double Prepare(DeclaredModel model, double duration)
    {
        Simulation simulation = model.Simulation;
        if (settings.Resume is { } checkpoint)
        {
            model.Resume(checkpoint, settings.NewParameters);
            Check.That(
                simulation.Network.Steps(duration) >= simulation.Network.Clock,
                $"The checkpoint is at {simulation.Time} s, after the duration of {duration} s. "
                    + "The duration is the time to stop at, so pass a later one."
            );
            if (simulation.Network.Steps(duration) == simulation.Network.Clock)
            {
                simulation.Network.Log.Warn(
                    $"The checkpoint is already at {simulation.Time} s, so no step is taken. "
                        + "Pass a later --duration to go on."
                );
            }
        }

        simulation.Runner.Build();
        if (IsFirst)
        {
            RequireWritableOutputs(model);
        }

        bool lacksCheckpoint =
            IsFirst
            && settings.Checkpoint is not null
            && EarlierWork.SetAside(simulation, settings.Checkpoint, settings.Resume);
        simulation.Runner.Start();
        if (IsFirst)
        {
            EarlierWork.TakeOver(simulation, resumes: settings.Resume is not null);
        }

        // So that a job that is killed before its first periodic checkpoint can be resumed like any other.
        if (ranks.Gather(Collective.Checkpoint, [lacksCheckpoint])[0][0])
        {
            simulation.SaveCheckpoint(settings.Checkpoint!);
        }

        return simulation.Time;
    }

    /// <summary>A file that cannot be written should show now, and not after days.</summary>
    private void RequireWritableOutputs(DeclaredModel model)
    {
        IEnumerable<string> saves = model.Saves.Select(save => save.Whole ? save.File : RankFiles.PathOf(save.File, 0));
        List<string> paths = [.. saves.Prepend(RunRecord.FileName).Select(model.Simulation.Network.OutputPath)];
        if (settings.Checkpoint is { } folder)
        {
            paths.Add(CheckpointLayout.Manifest(folder));
        }

        foreach (string path in paths)
        {
            new AtomicFile(path).Dispose();
        }
    }

    /// <summary>Runs to the end with checkpoints on the way. Returns why it stopped early, or null.</summary>
    private SpikeNetException? Advance(Simulation simulation, double duration, long? checkpointSteps)
    {
        Network network = simulation.Network;
        long end = network.Steps(duration);
        long every = checkpointSteps ?? long.MaxValue;
        try
        {
            do
            {
                long nextCheckpoint = (network.Clock / every * every) + every;
                bool wasUndisturbed = simulation.Runner.RunUntil(Math.Min(end, nextCheckpoint));
                bool arrived = wasUndisturbed || network.Clock == end;
                if (settings.Checkpoint is { } folder)
                {
                    simulation.SaveCheckpoint(folder);
                }

                if (!arrived)
                {
                    return SignalStop(simulation.Time);
                }
            } while (network.Clock < end);
            return null;
        }
        catch (SpikeNetException stop) when (stop.Status == ExitStatus.StoppedByChecker)
        {
            return stop;
        }
    }

    private SpikeNetException SignalStop(double time)
    {
        string stopped = $"A signal stopped the run at {time} s.";
        if (settings.Checkpoint is null)
        {
            return new(
                $"{stopped} Recordings are complete up to there; "
                    + "no weights were saved, and no --checkpoint was asked for."
            );
        }

        return new(
            ExitStatus.StoppedBySignal,
            $"{stopped} To go on, repeat the command with --resume {settings.Checkpoint}"
        );
    }
}

using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Sweep;

/// <summary>What each rank does for <c>spikenet sweep</c>. Each run is a job of one rank, on one thread.</summary>
internal sealed class RankSweep(
    SweepSettings settings,
    Communicator ranks,
    StopSignals signals,
    TextWriter output,
    TextWriter errors
)
{
    private readonly ModelFile model = new(settings.Common.Model);

    private bool IsFirst => ranks.Rank == 0;

    public void Run()
    {
        using var log = new MessageLog(IsFirst ? errors : TextWriter.Null, settings.Common.Verbosity);
        int cores = settings.Jobs ?? (ranks.Size > 1 ? 1 : Environment.ProcessorCount);
        var check = new SweepCheck(settings, model, ranks);
        SweepPlan plan = check.Run(cores, signals.Token);
        int jobs = settings.Jobs ?? WithinMemory(cores, check.LargestRun);
        using SweepFolder? hold = IsFirst ? new(settings.Folder, plan) : null;
        int[] missing = ranks.Gather<int>(IsFirst ? FindMissing(plan) : [])[0];
        int atOnce = Math.Min(missing.Length, jobs * ranks.Size);
        log.Note(
            $"{plan.Runs} runs checked: {plan.Runs - missing.Length} ended earlier, "
                + $"{missing.Length} to do, {atOnce} at a time."
        );
        var progress = new SweepProgress(errors, missing.Length, IsFirst && log.IsEnabled(LogLevel.Information));
        var queue = new RunQueue(missing, CreateClaims());
        Task[] workers =
        [
            .. Enumerable
                .Range(0, Math.Min(jobs, missing.Length))
                .Select(_ =>
                    Task.Factory.StartNew(
                        () => Work(queue, progress),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        Task.WhenAll(workers).GetAwaiter().GetResult();
        progress.Clear();
        ranks.Barrier(Collective.End);
        if (IsFirst)
        {
            Conclude(plan, log);
        }
    }

    private static int WithinMemory(int cores, long bytesPerRun) =>
        (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Math.Max(1, bytesPerRun), 1, cores);

    private int[] FindMissing(SweepPlan plan)
    {
        RunOutcome[] outcomes = new SweepTable(plan, settings.Folder).Outcomes;
        return [.. Enumerable.Range(0, plan.Runs).Where(run => outcomes[run].IsMissing)];
    }

    /// <summary>Collective. Its name is new, so that no machine remembers the claims of an earlier job.</summary>
    private string? CreateClaims()
    {
        if (ranks.Size == 1)
        {
            return null;
        }

        Guid job = ranks.Gather([Guid.NewGuid()])[0][0];
        return Directory.CreateDirectory(Path.Combine(settings.Folder, $"{RunQueue.ClaimsPrefix}{job:N}")).FullName;
    }

    private void Work(RunQueue queue, SweepProgress progress)
    {
        while (!signals.Token.IsCancellationRequested && queue.Take() is int run)
        {
            RunSettings own = settings.OfRun(run);
            var warnings = new StringWriter();
            SpikeNetException? failure = Communicator
                .OneRank()
                .RunToEnd(alone =>
                    new RankRun(own, model.With(own.Overrides), alone, signals, TextWriter.Null, warnings).Run()
                );
            if (failure is { Status: not ExitStatus.StoppedByChecker })
            {
                if (signals.Token.IsCancellationRequested)
                {
                    return;
                }

                RunOutcome.SaveFailure(own.Output, failure.Message);
            }

            progress.RunEnded(Path.GetFileName(own.Output), warnings.ToString(), queue.TakenElsewhere);
        }
    }

    private void Conclude(SweepPlan plan, ILogger log)
    {
        var table = new SweepTable(plan, settings.Folder);
        table.Save();
        string path = Path.Combine(settings.Folder, SweepTable.FileName);
        output.WriteLine($"{table.Done} of {plan.Runs} runs are done. Wrote {path}.");
        int others = plan.Runs - table.Done - table.Missing;
        if (others > 0)
        {
            log.Warn(
                $"{others} of the runs failed or were stopped by a checker; the column 'status' says why. "
                    + "Delete a run's folder to have it repeated."
            );
        }

        if (table.Missing > 0)
        {
            throw new SpikeNetException(
                ExitStatus.StoppedBySignal,
                $"{table.Missing} of the runs are missing. To go on, repeat the command."
            );
        }
    }
}

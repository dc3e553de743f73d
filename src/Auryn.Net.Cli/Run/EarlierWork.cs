using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>Keeps a run that forgot <c>--resume</c> from destroying the work in its folders.</summary>
internal static class EarlierWork
{
    /// <summary>
    /// Sets a checkpoint aside, with its recordings and snapshots, if it is further on than this run. Returns whether
    /// the folder then lacks a checkpoint from which this run could go on.
    /// </summary>
    public static bool SetAside(Simulation simulation, string folder, string? resumed)
    {
        Network network = simulation.Network;
        var place = new CheckpointFolder(folder, network.Log);
        CheckpointHead? found = place.Current;
        if (!place.HasManifest || found?.Clock <= network.Clock)
        {
            return resumed is null || found != new CheckpointFolder(resumed, network.Log).Current;
        }

        bool IsFree(string name) => !Path.Exists(Path.Combine(folder, name)) && !Path.Exists(network.OutputPath(name));
        string name = Enumerable.Range(1, int.MaxValue).Select(number => $"earlier-{number}").First(IsFree);
        place.MoveInto(name);
        bool keptRecordings = simulation.Runner.Recorder.KeepIn(name, simulation.Runner.SnapshotsAhead);
        string output = keptRecordings ? $" --out {network.OutputPath(name)}" : "";
        string when = found is { } held ? $"at {Math.Round(held.Clock * network.Dt, 12)} s" : "that cannot be read";
        string cause = resumed is null ? ", without --resume" : "";
        network.Log.Warn(
            $"{folder} held a checkpoint {when}, but this run starts at {simulation.Time} s{cause}. "
                + "The earlier work is set aside. "
                + $"Delete it, or go on from it with --resume {Path.Combine(folder, name)}{output}"
        );
        return true;
    }

    /// <summary>
    /// Tells what an earlier run has left in the output folder, and removes its run.json, which no longer holds.
    /// </summary>
    public static void TakeOver(Simulation simulation, bool resumes)
    {
        Network network = simulation.Network;
        if (File.Exists(network.OutputPath(RunRecord.FileName)))
        {
            network.Log.Note($"{(resumes ? "Continuing" : "Replacing")} the run in {network.OutputFolder}.");
            File.Delete(network.OutputPath(RunRecord.FileName));
        }

        if (!resumes && simulation.Runner.SnapshotsAhead is [var first, ..] files)
        {
            network.Log.Warn(
                $"{files.Length} files such as {first} are weight snapshots of an earlier run. "
                    + "This run replaces those that it reaches, and leaves the others."
            );
        }
    }
}

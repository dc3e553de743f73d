using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>Keeps a run that forgot <c>--resume</c> from destroying the work in its folders.</summary>
internal static class EarlierWork
{
    /// <summary>
    /// Sets a checkpoint aside, with its recordings, if it is further on than this run. Returns whether the folder
    /// then lacks a checkpoint from which this run could go on.
    /// </summary>
    public static bool SetAside(Simulation simulation, string folder, string? resumed)
    {
        Network network = simulation.Network;
        var place = new CheckpointFolder(folder, network.Log);
        (string Generation, long Clock)? found = place.Current;
        if (!place.HasManifest || found?.Clock <= network.Clock)
        {
            return resumed is null || found != new CheckpointFolder(resumed, network.Log).Current;
        }

        string name = Enumerable.Range(1, int.MaxValue).Select(number => $"earlier-{number}")
            .First(name => !Path.Exists(Path.Combine(folder, name)) && !Path.Exists(network.OutputPath(name)));
        place.MoveInto(name);
        string output = simulation.Runner.Recorder.KeepIn(name) ? $" --out {network.OutputPath(name)}" : "";
        network.Log.Warn($"{folder} held a checkpoint {(found is (_, long clock) ? $"at {Math.Round(clock * network.Dt, 12)} s" : "that cannot be read")}, but this run starts at {simulation.Time} s"
            + $"{(resumed is null ? ", without --resume" : "")}. The earlier work is set aside. Delete it, or go on from it with --resume {Path.Combine(folder, name)}{output}");
        return true;
    }
}

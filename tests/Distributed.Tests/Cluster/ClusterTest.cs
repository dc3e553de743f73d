using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace SpikeNet.Tests.Cluster;

/// <summary>Runs the command in a scratch copy of a small plastic, Poisson-driven model.</summary>
public abstract class ClusterTest : IDisposable
{
    protected const string Forever = "1e5";

    protected ClusterTest()
    {
        foreach (string file in Directory.GetFiles(KeptCheckpoint))
        {
            File.Copy(file, Folder[Path.GetFileName(file)]);
        }
    }

    public static TheoryData<string> Launchers => ["mpich", "openmpi", "threads"];

    /// <summary>How long to wait for what must happen, before taking it for a hang.</summary>
    protected static TimeSpan Hang => TimeSpan.FromMinutes(2);

    protected static string KeptCheckpoint => Path.Combine(Repository.Root, "tests", "data", "checkpoint-v1");

    protected string Model => Folder["model.toml"];

    protected string Checkpoint => Folder["checkpoint"];

    /// <summary>The step of the checkpoint that counts, or -1.</summary>
    protected long CheckpointStep =>
        new CheckpointFolder(Checkpoint, Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance).Current?.Clock
        ?? -1;

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Send(string signal, int process) =>
        new Command("sh", "-c", $"kill -{signal} {process}").Run().Succeeded();

    protected static void Await(Process job, Func<bool> condition)
    {
        Assert.True(SpinWait.SpinUntil(() => condition() || job.HasExited, Hang), "The job hangs.");
        Assert.False(job.HasExited, job.HasExited ? job.StandardError.ReadToEnd() : "");
    }

    protected JsonNode Record(string output = "out") => JsonNode.Parse(File.ReadAllText(Folder[$"{output}/run.json"]))!;

    /// <summary>The processes of the ranks that run this test's model.</summary>
    protected int[] RankProcesses() =>
        [
            .. Directory
                .GetDirectories("/proc")
                .Where(process =>
                {
                    try
                    {
                        return File.ReadAllText($"{process}/cmdline")
                            .StartsWith($"{Repository.Tool("spikenet")}\0run\0{Model}\0", StringComparison.Ordinal);
                    }
                    catch (IOException)
                    {
                        // It is no process, or has just ended.
                        return false;
                    }
                })
                .Select(process => int.Parse(Path.GetFileName(process), CultureInfo.InvariantCulture))
                .Order(),
        ];

    /// <summary>Resumes a stopped job for a little longer, which must give the files of one unbroken run.</summary>
    protected void AssertResumesAsIfUnbroken()
    {
        string end = FormattableString.Invariant($"{(CheckpointStep + 1000) * 1e-4:F4}");
        Run("threads", 3, "--resume", Checkpoint, "--duration", end).Run().Succeeded();
        AssertAsIfUnbroken("--duration", end);
    }

    protected void AssertAsIfUnbroken(params string[] options)
    {
        Command.Tool("spikenet", ["run", Model, "--out", Folder["unbroken"], .. options]).Succeeded();
        RunFolder.AssertSame(Folder["unbroken"], Folder["out"]);
    }

    private protected static CommandResult While(Command command, Action<Process> act)
    {
        using Process job = command.Start();
        try
        {
            act(job);
            return Command.Finish(job);
        }
        finally
        {
            job.Kill(entireProcessTree: true);
        }
    }

    private protected Command Run(string launcher, int ranks, params string[] options)
    {
        Command command = Launcher.Command(
            launcher,
            ranks,
            Repository.Tool("spikenet"),
            ["run", Model, "--out", Folder["out"], .. options]
        );

        // Open MPI would pause for a second or two after each job that fails.
        command.Environment["OMPI_MCA_odls_base_sigkill_timeout"] = "0";
        return command;
    }
}

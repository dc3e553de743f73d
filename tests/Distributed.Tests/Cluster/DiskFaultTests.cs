using System.Text.RegularExpressions;

namespace SpikeNet.Tests.Cluster;

/// <summary>Each job goes on from earlier work, and one of its system calls reports a full quota.</summary>
public sealed class DiskFaultTests : ClusterTest
{
    private const string Statuses = "statuses";

    private readonly Strace strace;

    public DiskFaultTests() => strace = new(Folder["strace.log"]);

    [Fact]
    public void ARunAloneNamesTheFileAndKeepsEarlierWork() =>
        AssertRunSurvives(
            ranks: 1,
            new("pwrite64", "rank.0.msgpack"),
            new("fsync", "checkpoint.msgpack"),
            new("close", "rank.0.msgpack", IsLast: true),
            new("rename", "checkpoint.msgpack"),
            new("fsync", "/checkpoint", IsLast: true),
            new("fsync", "e.0.ras"),
            new("close", "slow.0.wmat") { Keeps = "^slow" },
            new("rename", "slow.state1.0.wmat") { Keeps = "^slow" },
            new("fsync", "e.rate", IsLast: true) { Keeps = null },
            new("close", "e.0.ras", IsLast: true) { Keeps = null },
            new("fsync", "run.json") { Keeps = null }
        );

    [Fact]
    public void AFaultOnTheSecondRankEndsBoth() =>
        AssertRunSurvives(
            ranks: 2,
            new("fsync", "rank.1.msgpack"),
            new("rename", "stdp.1.wmat") { Keeps = "wmat$" },
            new("close", "e.1.ras", IsLast: true) { Keeps = null }
        );

    [Fact]
    public void WmatReplacesAllFilesOfASetOrNone()
    {
        Command.Tool("wmat", "split", Folder["input.wmat"], "--ranks", "2", "-o", Folder["out/w.wmat.gz"]).Succeeded();
        Dictionary<string, string> before = Contents("out");
        Command Split(TracedCall? failing) =>
            Traced(
                failing,
                Repository.Tool("wmat"),
                "split",
                Folder["recurrent.wmat"],
                "--ranks",
                "3",
                "-o",
                Folder["out/w.wmat.gz"]
            );

        Fault[] faults =
        [
            new("pwrite64", "w.1.wmat.gz"),
            new("fsync", "w.1.wmat.gz"),
            new("close", "w.1.wmat.gz"),
            new("rename", "w.2.wmat.gz"),
            new("fsync", "/out"),
        ];
        ForEach(faults, Split, (fault, result) =>
        {
            Assert.Equal(1, result.Status);
            Assert.Matches(@"^error: .*w\.\d\.wmat\.gz: .*quota", result.Errors);
            Assert.Equal(before, Contents("out"));
        });
    }

    private static void CopyFolder(string from, string to)
    {
        if (Directory.Exists(to))
        {
            Directory.Delete(to, recursive: true);
        }

        foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    private void AssertRunSurvives(int ranks, params Fault[] faults)
    {
        string checkpoint = Folder["out/checkpoint"];
        Run("threads", ranks, "--checkpoint", checkpoint, "--duration", "0.03").Run().Succeeded();
        Dictionary<string, string> before = Contents("out");
        string[] resume =
        [
            Repository.Tool("spikenet"),
            "run",
            Model,
            "--out",
            Folder["out"],
            "--resume",
            checkpoint,
            "--checkpoint",
            checkpoint,
        ];
        ForEach(
            faults,
            failing => ranks == 1 ? Traced(failing, resume) : TracedOnSecondRank(failing, resume),
            (fault, result) =>
            {
                string statuses = ranks == 1 ? $"{result.Status}\n" : File.ReadAllText(Folder[$"out/{Statuses}"]);
                Assert.Equal(string.Concat(Enumerable.Repeat("1\n", ranks)), statuses);
                string message = Assert.Single(Probe.Lines(result.Errors, "error"));
                Assert.Contains(fault.File, message);
                Assert.Contains("quota", message);

                Dictionary<string, string> after = Contents("out");
                Assert.DoesNotContain(after.Keys, file =>
                    file.EndsWith(".tmp", StringComparison.Ordinal) || file == "run.json"
                );
                if (fault.Keeps is not null)
                {
                    string[] kept = [.. before.Keys.Where(file => Regex.IsMatch(file, fault.Keeps))];
                    Assert.NotEmpty(kept);
                    Assert.All(kept, file => Assert.Equal(before[file], after.GetValueOrDefault(file)));
                }
            }
        );
    }

    /// <summary>Runs a job once to learn its calls, and then with each fault, always from the same files.</summary>
    private void ForEach(Fault[] faults, Func<TracedCall?, Command> job, Action<Fault, CommandResult> check)
    {
        CopyFolder(Folder["out"], Folder["start"]);
        CommandResult Attempt(TracedCall? failing)
        {
            CopyFolder(Folder["start"], Folder["out"]);
            return job(failing).Run();
        }

        Attempt(null).Succeeded();
        List<TracedCall> calls = strace.Calls();
        foreach (Fault fault in faults)
        {
            CommandResult result = Attempt(fault.In(calls));

            // The runtime closes files of its own, on whichever thread needs them first, which can shift the count.
            for (int retry = 0; retry < 5 && !fault.WasHit(strace.Calls(), fault.In(calls)); retry++)
            {
                Attempt(null).Succeeded();
                calls = strace.Calls();
                result = Attempt(fault.In(calls));
            }

            check(fault, result);
        }
    }

    private Command Traced(TracedCall? failing, params string[] program)
    {
        string[] call = [.. strace.Prefix(failing), .. program];
        return new(call[0], call[1..]);
    }

    /// <summary>Each rank notes its own status, which a launcher would merge with the other's.</summary>
    private Command TracedOnSecondRank(TracedCall? failing, string[] program)
    {
        string[] prefix = strace.Prefix(failing);
        string script = $"[ $PMI_RANK = 1 ] || shift {prefix.Length}; \"$@\"; echo $? >> \"$0\"";
        return Launcher.Command("mpich", 2, "sh", ["-c", script, Folder[$"out/{Statuses}"], .. prefix, .. program]);
    }

    private Dictionary<string, string> Contents(string folder) =>
        Directory
            .GetFiles(Folder[folder], "*", SearchOption.AllDirectories)
            .ToDictionary(
                file => Path.GetRelativePath(Folder[folder], file),
                file => Convert.ToBase64String(File.ReadAllBytes(file))
            );

    /// <summary>The first or last call of a kind on the file whose path ends so.</summary>
    private sealed record Fault(string Call, string File, bool IsLast = false)
    {
        /// <summary>A pattern for the files that must be as they were, or null once all have been replaced.</summary>
        public string? Keeps { get; init; } = @"\.(msgpack|wmat)$";

        public TracedCall In(List<TracedCall> calls) => IsLast ? calls.Last(Matches) : calls.First(Matches);

        public bool WasHit(List<TracedCall> calls, TracedCall planned) =>
            Call != "close"
            || calls.Exists(call =>
                call.WasInjected && (call.File == planned.File || call.File.EndsWith(".tmp", StringComparison.Ordinal))
            );

        private bool Matches(TracedCall call) =>
            call.Name.StartsWith(Call, StringComparison.Ordinal) && call.File.EndsWith(File, StringComparison.Ordinal);
    }
}

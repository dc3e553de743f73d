using System.Diagnostics;

namespace SpikeNet.Tests;

public sealed class MpiSignalTests
{
    [Theory]
    [InlineData("mpich")]
    [InlineData("openmpi")]
    public Task HandlersRegisteredInsideTheJobGetTheirSignals(string kind) =>
        WhileWaiting(kind, async (launcher, ranks) =>
        {
            Send("USR1", $"{launcher.Id}");
            await AwaitLine(launcher, "SIGUSR1");
            Send("INT", ranks[1]);
            await AwaitLine(launcher, "SIGINT");
            Send("TERM", ranks[1]);

            CommandResult result = Command.Finish(launcher);
            if (kind == "mpich")
            {
                // Once it has passed on a signal, this launcher exits with 0 in one job of five, whatever the ranks
                // return.
                Assert.Equal(["status 4", "status 4"], Probe.Lines(result.Output, "status"));
            }
            else
            {
                Assert.Equal(4, result.Status);
            }

            Assert.Equal(["stopped: Told to stop."], Probe.Lines(result.Errors, "stopped"));
            Assert.DoesNotContain('\e', result.Output + result.Errors);
        });

    [Theory]
    [InlineData("mpich")]
    [InlineData("openmpi")]
    public Task KillingOneRankEndsTheJob(string kind) => WhileWaiting(kind, (launcher, ranks) =>
        {
            Send("KILL", ranks[1]);
            Assert.NotEqual(0, Command.Finish(launcher).Status);
            return Task.CompletedTask;
        });

    private static async Task WhileWaiting(string kind, Func<Process, string[], Task> test)
    {
        using Process launcher = Probe.Under(kind, 2, "wait").Start();
        try
        {
            string processes = await NextLine(launcher);
            Assert.Matches(@"^\d+ \d+$", processes);
            await test(launcher, processes.Split(' '));
        }
        finally
        {
            launcher.Kill(entireProcessTree: true);
        }
    }

    private static void Send(string signal, string process) =>
        new Command("sh", "-c", $"kill -{signal} {process}").Run().Succeeded();

    // A signal is printed once for each rank that it reaches.
    private static async Task AwaitLine(Process launcher, string expected)
    {
        string line;
        do
        {
            line = await NextLine(launcher);
            Assert.StartsWith("SIG", line, StringComparison.Ordinal);
        } while (line != expected);
    }

    private static async Task<string> NextLine(Process launcher) =>
        await launcher.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)) ?? "the end of the output";
}

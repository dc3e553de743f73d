using System.CommandLine;
using System.Text;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Cli.Report;
using SpikeNet.Cli.Sweep;

namespace SpikeNet.Cli;

/// <summary><c>spikenet report</c>.</summary>
internal static class ReportCommand
{
    public static Command Create(TextWriter output, ILogger log)
    {
        var folder = new Argument<string>("DIR") { Description = "The output folder of a run or a sweep." };
        var command = new Command("report", "Draw a run's recordings, or a sweep's rates, in DIR/report.html.")
        {
            folder,
        };
        command.SetAction(call =>
        {
            string path = Path.Combine(call.GetRequiredValue(folder), "report.html");
            string page = Draw(call.GetRequiredValue(folder), log);
            using var file = new AtomicFile(path);
            file.Stream.Write(Encoding.UTF8.GetBytes(page));
            file.Commit();
            output.WriteLine(path);
        });
        return command;
    }

    private static string Draw(string folder, ILogger log) =>
        File.Exists(Path.Combine(folder, SweepPlan.FileName))
            ? new SweepPage(folder).ToHtml()
            : new ReportPage(folder, FinishedRun.Read(folder), log).ToHtml();
}

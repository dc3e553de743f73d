using System.CommandLine;
using System.Text;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Cli.Report;

namespace SpikeNet.Cli;

/// <summary><c>spikenet report</c>.</summary>
internal static class ReportCommand
{
    public static Command Create(TextWriter output, ILogger log)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The output folder of a run, which holds its run.json.",
        };
        var command = new Command("report", "Draw a run's spikes, traces, weights and timings in DIR/report.html.")
        {
            folder,
        };
        command.SetAction(call =>
        {
            string path = Path.Combine(call.GetRequiredValue(folder), "report.html");
            string page = new ReportPage(call.GetRequiredValue(folder), log).ToHtml();
            using var file = new AtomicFile(path);
            file.Stream.Write(Encoding.UTF8.GetBytes(page));
            file.Commit();
            output.WriteLine(path);
        });
        return command;
    }
}

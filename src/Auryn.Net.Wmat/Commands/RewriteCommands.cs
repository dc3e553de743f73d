using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

/// <summary>The commands that write the same synapses in another form.</summary>
internal static class RewriteCommands
{
    public static Command Merge(ILogger log)
    {
        Option<string> output = MatrixCommand.OutputOption("The file to write.");
        var command = new MatrixCommand("merge", "Join a per-rank set into one file.", log) { output };
        command.SetAction(call =>
            MatrixOutput.Write(command.Open(call), call.GetRequiredValue(output), ranks: null, log)
        );
        return command;
    }

    public static Command Split(ILogger log)
    {
        Option<string> output = MatrixCommand.OutputOption(
            "The name of the set: ee.wmat gives ee.0.wmat, ee.1.wmat, ..."
        );
        NumberOption<int> ranks = MatrixCommand.RanksOption("How many files to write.");
        ranks.Required = true;
        var command = new MatrixCommand(
            "split",
            "Write one file per rank. The synapses onto neuron i go to rank i mod N.",
            log
        )
        {
            output,
            ranks,
        };
        command.SetAction(call =>
            MatrixOutput.Write(command.Open(call), call.GetRequiredValue(output), call.GetValue(ranks), log)
        );
        return command;
    }

    public static Command Convert(ILogger log)
    {
        Option<string> output = MatrixCommand.OutputOption(
            "The file to write: CSV if it ends in .csv or .tsv, otherwise wmat. Add .gz to compress it."
        );
        var transpose = new Option<bool>("--transpose")
        {
            Description = "Swap rows and columns, for tools that put the target in the row.",
        };
        var oneBased = new Option<bool>("--one-based") { Description = "The ids in CSV count from 1, not 0." };
        var rows = new NumberOption<int>(
            "--rows",
            "The number of rows of the input. For CSV the default fits the largest id.",
            least: 0
        );
        var columns = new NumberOption<int>("--cols", "The number of columns of the input.", least: 0);
        var command = new MatrixCommand(
            "convert",
            "Convert between MatrixMarket, wmat and 'pre,post,weight' CSV, or from PyNN's connection lists.",
            log
        )
        {
            output,
            transpose,
            oneBased,
            rows,
            columns,
        };
        command.SetAction(call =>
        {
            int firstId = call.GetValue(oneBased) ? 1 : 0;
            var options = new EdgeListOptions(firstId, call.GetValue(rows), call.GetValue(columns));
            Matrix matrix = command.Open(call, options: options);
            MatrixOutput.Write(
                call.GetValue(transpose) ? matrix.Transposed() : matrix,
                call.GetRequiredValue(output),
                ranks: null,
                log,
                firstId
            );
        });
        return command;
    }
}

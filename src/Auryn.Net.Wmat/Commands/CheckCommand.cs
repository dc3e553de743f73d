using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Wmat;

internal static class CheckCommand
{
    public static Command Create(TextWriter output, ILogger log)
    {
        Option<int?> ranks = MatrixCommand.RanksOption(
            "Also require one file per rank, each with only the synapses that its rank owns."
        );
        var command = new MatrixCommand(
            "check",
            "Check that a file or set is whole and that Auryn would load it. If not, the exit status is 2.",
            log
        )
        {
            ranks,
        };
        command.SetAction(call =>
        {
            WmatSet set = command.OpenSet(call);
            long synapses = 0;
            Matrix.Of(set, log).ScanRows(row => synapses += row.Length);
            CheckFiles(set, call.GetValue(ranks), log);
            output.WriteLine(
                $"{command.PathIn(call)}: OK. {set.Rows} x {set.Columns} with {synapses} synapses in "
                    + $"{(set.Parts == 1 ? "one file" : $"{set.Parts} files")}; it is whole, and Auryn would load it."
            );
        });
        return command;
    }

    private static void CheckFiles(WmatSet set, int? ranks, ILogger log)
    {
        MatrixMarketHeader[] headers = [.. Enumerable.Range(0, set.Parts).Select(set.HeaderOf)];
        if (headers[0].Parts > set.Parts)
        {
            throw new InputException(
                set.PathOf(0),
                headers[0].SaveLine,
                $"the matrix is not whole: this is one of {headers[0].Parts} files."
            );
        }

        if (ranks is not null && ranks != set.Parts)
        {
            throw new InputException(
                set.PathOf(0),
                headers[0].SaveLine,
                $"{ranks} ranks need {ranks} files, but the matrix has {set.Parts}. "
                    + $"'wmat split --ranks {ranks}' writes them."
            );
        }

        Array.ForEach(headers, AurynRules.Require);
        var foreignEntries = headers.Select((header, rank) => AurynRules.FindForeignEntry(header, rank, set.Parts));
        if (set.Parts > 1 && foreignEntries.FirstOrDefault(error => error is not null) is { } foreign)
        {
            if (ranks is not null)
            {
                throw foreign;
            }

            log.Warn(foreign.Message);
        }
    }
}

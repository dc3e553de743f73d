using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

internal static class PatternsCommand
{
    public static Command Create(TextWriter report, ILogger log)
    {
        var patterns = new Argument<string>("PAT") { Description = "The pat file." };
        Option<string> output = MatrixCommand.OutputOption("The file or set to write.");
        NumberOption<int> ranks = MatrixCommand.RanksOption("Write a set of this many files.");
        var strength = new NumberOption<float>(
            "--strength",
            "What a pattern adds to a weight, times the target's gamma."
        )
        {
            Required = true,
        };
        var count = new NumberOption<int>("--n", "Use only the first n patterns.", least: 0) { Aliases = { "-n" } };
        var overwrite = new Option<bool>("--overwrite") { Description = "Replace weights instead of adding to them." };
        var chainmode = new Option<bool>("--chainmode")
        {
            Description = "Connect each pattern to the next instead of to itself.",
        };
        var ignoreGamma = new Option<bool>("--ignore-gamma") { Description = "Take every gamma as 1." };
        var minWeight = new NumberOption<float>("--w-min", "The least that a changed weight can be. The default is 0.");
        var post = new Option<string>("--post") { Description = "A second pat file, for the targets." };
        var command = new MatrixCommand("patterns", "Store patterns in a matrix's existing synapses.", log)
        {
            patterns,
            output,
            ranks,
            strength,
            count,
            overwrite,
            chainmode,
            ignoreGamma,
            minWeight,
            post,
        };
        command.SetAction(call =>
        {
            Matrix matrix = command.Open(call);
            string sourceFile = call.GetRequiredValue(patterns);
            string targetFile = call.GetValue(post) ?? sourceFile;
            PatternMember[][] sources = Read(sourceFile, matrix.Rows);
            PatternMember[][] targets =
                targetFile == sourceFile && matrix.Columns == matrix.Rows ? sources : Read(targetFile, matrix.Columns);
            var overlay = new PatternOverlay(
                sources,
                targets,
                call.GetRequiredValue(strength)!.Value,
                call.GetValue(count),
                call.GetValue(overwrite),
                call.GetValue(chainmode),
                call.GetValue(ignoreGamma),
                call.GetValue(minWeight) ?? 0
            );
            Matrix stored = matrix.WithWeights(entry => overlay.Apply(entry.Row, entry.Column, entry.Value));
            MatrixOutput.Write(stored, call.GetRequiredValue(output), call.GetValue(ranks), log);
        });
        return command;

        PatternMember[][] Read(string path, int groupSize)
        {
            PatternMember[][] found = PatFile.Read(path, groupSize, log);
            report.WriteLine($"{path}: patterns {found.Length}, members {found.Sum(members => members.Length)}");
            return found;
        }
    }
}

using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

/// <summary>The <c>wmat</c> command.</summary>
public static class WmatCommand
{
    /// <summary>Runs a command line, writing to the standard streams, and returns its exit status.</summary>
    public static int Run(string[] args)
    {
        TextWriter output = StandardStreams.Output();
        TextWriter errors = StandardStreams.Errors();
        using var log = new MessageLog(errors, LogLevel.Information);
        var root = new RootCommand(
            "Inspects, checks and converts weight files. "
                + "NAME.wmat also stands for the set NAME.0.wmat, NAME.1.wmat, ..."
        )
        {
            InfoCommand.Create(output, log),
            CheckCommand.Create(output, log),
            RewriteCommands.Merge(log),
            RewriteCommands.Split(log),
            RewriteCommands.Convert(log),
            DiffCommand.Create(output, log),
            PatternsCommand.Create(output, log),
            PlotCommand.Create(log),
        };
        return CommandRunner.Run(root, args, output, errors);
    }
}

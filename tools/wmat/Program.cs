using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;
using SpikeNet.Wmat;

TextWriter output = StandardStreams.Output(),
    errors = StandardStreams.Errors();
using var log = new MessageLog(errors, LogLevel.Information);
var root = new RootCommand(
    "Inspects, checks and converts weight files. NAME.wmat also stands for the set NAME.0.wmat, NAME.1.wmat, ..."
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

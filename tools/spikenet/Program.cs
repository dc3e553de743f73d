using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Cli;
using SpikeNet.Tools;

TextWriter output = StandardStreams.Output(), errors = StandardStreams.Errors();
using var log = new MessageLog(errors, LogLevel.Information);
return CommandRunner.Run([SpikesCommand.Create(errors, log), ReportCommand.Create(output, log)], args, output, errors);

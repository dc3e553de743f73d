using Auryn.Net;
using SpikeNet.Tools;

TextWriter errors = StandardStreams.Errors();
return CommandRunner.Run([SpikeNet.Cli.SpikesCommand.Create(errors, new MessageLog(errors, 0))], args, StandardStreams.Output(), errors);

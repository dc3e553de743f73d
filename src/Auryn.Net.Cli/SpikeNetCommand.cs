using System.CommandLine;
using Auryn.Net;
using Auryn.Net.Mpi;
using Microsoft.Extensions.Logging;
using SpikeNet.Cli.Sweep;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary>The <c>spikenet</c> command.</summary>
public static class SpikeNetCommand
{
    /// <summary>Runs a command line, writing to the standard streams, and returns its exit status.</summary>
    public static int Run(string[] args)
    {
        TextWriter output = StandardStreams.Output();
        TextWriter errors = StandardStreams.Errors();
        using var log = new MessageLog(errors, LogLevel.Information);
        var root = new RootCommand("Simulates spiking neural networks from model files, alone or under mpiexec.")
        {
            RunCommand.Create(output, errors),
            SweepCommand.Create(output, errors),
            PlanCommand.Create(output, log),
            ReportCommand.Create(output, log),
            SpikesCommand.Create(errors, log),
            ExportCommand.Create(output, log),
            ExampleCommand.Create(output),
            DoctorCommand.Create(output),
        };
        ModelHelp.AddTo(root);
        if (args.Contains(RunCommand.NoMpi) || MpiLauncher.Detect() is not { Rank: > 0 })
        {
            return CommandRunner.Run(root, args, output, errors);
        }

        // Rank 0 explains a wrong call. The launcher would kill it first if another rank ended at once.
        var unheard = new StringWriter();
        int status = CommandRunner.Run(root, args, TextWriter.Null, unheard);
        if (unheard.ToString().Length > 0)
        {
            Thread.Sleep(1000);
        }

        return status;
    }
}

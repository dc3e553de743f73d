return SpikeNet.Cli.SpikeNetCommand.Run(args);

return SpikeNet.Wmat.WmatCommand.Run(args);

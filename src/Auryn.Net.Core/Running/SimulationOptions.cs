namespace Auryn.Net;

/// <summary>
/// What a <see cref="Simulation"/> can be told. Only <see cref="Dt"/> and <see cref="Seed"/> change its results.
/// </summary>
public sealed record SimulationOptions
{
    /// <summary>The time step, in seconds.</summary>
    public double Dt { get; init; } = 1e-4;

    /// <summary>The seed of all random numbers.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The ranks, from <c>MpiJob.Run</c> or <see cref="ThreadJob.Run"/>. The default is one rank.</summary>
    public Communicator? Communicator { get; init; }

    /// <summary>What computes this rank's share.</summary>
    public Device Device { get; init; } = new CpuDevice();

    /// <summary>The folder of recordings and saved weights. It is created when it is needed.</summary>
    public string OutputFolder { get; init; } = ".";

    /// <summary>
    /// The most steps between two exchanges of spikes. It is never more than the shortest delay. The default is that
    /// delay, or half of it on one machine, where the spikes then travel while the next steps are taken.
    /// </summary>
    public int? ExchangeEvery { get; init; }

    /// <summary>Which processes a spike is sent to.</summary>
    public SpikeRecipients SendSpikes { get; init; }

    /// <summary>Where arrays live on a GPU, unless a connection says otherwise.</summary>
    public MemoryLocation Location { get; init; }

    /// <summary>
    /// The bytes that one rank may use. The default is what the runtime may use, shared by the ranks on the machine.
    /// </summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Where notes and warnings go. Without it, warnings go to the standard error stream.</summary>
    public ILoggerFactory? LoggerFactory { get; init; }

    /// <summary>Called with the simulated time about five times a second while the network runs.</summary>
    public Action<double>? Progress { get; init; }
}

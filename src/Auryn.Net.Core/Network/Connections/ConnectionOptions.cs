using System.Collections.ObjectModel;

namespace Auryn.Net;

/// <summary>All that a <see cref="SparseConnection"/> can be told when it is declared.</summary>
public sealed record ConnectionOptions
{
    /// <summary>
    /// The first weights: a number or a distribution. Synapses from a file or a matrix bring their own.
    /// </summary>
    public Initializer Weight { get; init; } = 1;

    /// <summary>Which synapses exist. The default is Auryn's sparseness of 0.05.</summary>
    public Connectivity Connectivity { get; init; } = Connectivity.Random(0.05);

    /// <summary>The input of the targets that the weights add to.</summary>
    public TransmitterType Transmitter { get; init; }

    /// <summary>Any variable of the targets, in place of a transmitter.</summary>
    public string? TargetVariable { get; init; }

    /// <summary>A model that takes the weights and gives a current, in place of a transmitter.</summary>
    public IPostsynapticModel? Postsynaptic { get; init; }

    /// <summary>The learning rule; null for static synapses.</summary>
    public ILearningRule? Rule { get; init; }

    /// <summary>The population rates that the rule reads, by the names that it knows them by.</summary>
    public IReadOnlyDictionary<string, RateSignal> Signals { get; init; } =
        ReadOnlyDictionary<string, RateSignal>.Empty;

    /// <summary>The storage.</summary>
    public MatrixType Matrix { get; init; }

    /// <summary>Seconds added to the source's axonal delay.</summary>
    public double ExtraDelay { get; init; }

    /// <summary>
    /// The whole delay of each synapse in seconds, rounded to the nearest step. It takes the place of the source's
    /// delay, of <see cref="ExtraDelay"/>, and of any delays in the file that the synapses come from.
    /// </summary>
    public Initializer? Delay { get; init; }

    /// <summary>Where the synapses live on a GPU. The default is the simulation's.</summary>
    public MemoryLocation? Location { get; init; }

    /// <summary>The most synapses that a row may have, in place of the connectivity's own limit.</summary>
    public int? MaxRowLength { get; init; }

    /// <summary>The most synapses that a column may have, in place of the connectivity's own limit.</summary>
    public int? MaxColumnLength { get; init; }
}

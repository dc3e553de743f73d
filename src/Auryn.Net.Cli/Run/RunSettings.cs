using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Cli;

/// <summary>What <c>spikenet run</c> was asked to do.</summary>
internal sealed record RunSettings(string Model, string[] Overrides, string Output, string Device)
{
    /// <summary>The command line that repeats the run, if that is not the one of this process.</summary>
    public string[]? Arguments { get; init; }

    public int? ExchangeEvery { get; init; }

    public SpikeRecipients SendSpikes { get; init; }

    public string? Checkpoint { get; init; }

    public double? CheckpointEvery { get; init; }

    public string? Resume { get; init; }

    public bool NewParameters { get; init; }

    public string? Balance { get; init; }

    public double? MemoryLimitGigabytes { get; init; }

    public LogLevel Verbosity { get; init; }
}

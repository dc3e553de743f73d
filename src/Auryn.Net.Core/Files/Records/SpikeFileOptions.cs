namespace Auryn.Net;

/// <summary>How to read the spikes that another program wrote.</summary>
public sealed record SpikeFileOptions
{
    /// <summary>
    /// The seconds that a time of 1 stands for in a text file: 1e-3 for milliseconds. The default is the unit that the
    /// header states, milliseconds for the files of NEST and BMTK, and otherwise seconds.
    /// </summary>
    public double? TimeUnit { get; init; }

    /// <summary>The id that the file gives neuron 0. Spikes of lower ids are skipped with a warning.</summary>
    public int FirstId { get; init; }

    /// <summary>The population to read, from a SONATA file or a table that has several.</summary>
    public string? Population { get; init; }

    /// <summary>The population of a SONATA file to read if none is chosen.</summary>
    internal string? FallbackPopulation { get; init; }

    /// <summary>Whether messages name the options as a command takes them, and not as a model file does.</summary>
    internal bool AreFlags { get; init; }

    internal string TimeUnitKey => AreFlags ? "--time-unit" : "'time_unit'";

    internal string PopulationKey => AreFlags ? "--population" : "'population'";

    /// <summary>What differs from the defaults, in words, by which a checkpoint knows its input.</summary>
    internal string Description =>
        string.Concat(
            TimeUnit is null ? "" : FormattableString.Invariant($" in units of {TimeUnit} s"),
            FirstId == 0 ? "" : $" with ids from {FirstId}",
            Population is null ? "" : $" of population {Population}"
        );

    internal SpikeFileOptions Checked()
    {
        Check.Positive(TimeUnit ?? 1, nameof(TimeUnit));
        Check.NotNegative(FirstId);
        return this;
    }
}

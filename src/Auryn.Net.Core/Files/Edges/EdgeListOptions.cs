namespace Auryn.Net;

/// <summary>What an edge list does not say about itself.</summary>
/// <param name="FirstId">The id that the file gives neuron 0.</param>
/// <param name="Rows">The number of sources. The default is the smallest that holds every id.</param>
/// <param name="Columns">The number of targets, likewise.</param>
internal sealed record EdgeListOptions(int FirstId = 0, int? Rows = null, int? Columns = null)
{
    /// <summary>Whether an entry's value is the delay in seconds, in place of the weight.</summary>
    public bool GivesDelays { get; init; }
}

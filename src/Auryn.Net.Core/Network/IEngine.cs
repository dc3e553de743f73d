namespace Auryn.Net;

/// <summary>
/// Takes the steps between two exchanges. No spike emitted in such a window arrives in it, so an engine may
/// finish one group, or one tile of a group, before it starts the next.
/// </summary>
internal interface IEngine : IDisposable
{
    /// <summary>The hardware, for logs and run.json.</summary>
    string Description { get; }

    /// <summary>Called before the first window, and again when <see cref="Network.Revision"/> has changed.</summary>
    void Prepare(int longestWindow);

    /// <summary>
    /// Takes some steps for every <see cref="NeuronGroup"/>. It reads arrivals from <see cref="SpikingGroup.History"/>,
    /// appends to <see cref="SpikingGroup.Fired"/>, and fills the probes.
    /// </summary>
    void Advance(long start, int steps);
}

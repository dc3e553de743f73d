namespace Auryn.Net;

/// <summary>What follows a run from outside the engine: a monitor, a checker or a schedule.</summary>
internal interface IObserver
{
    /// <summary>The group whose spikes on all ranks it needs by their ids, if any.</summary>
    SpikingGroup? ListensTo => null;

    /// <summary>The next clock after this one at which a window must end for <see cref="Visit"/>.</summary>
    long NextVisit(long clock);

    /// <summary>Called when the network has changed, before the engine looks at it again.</summary>
    void Prepare();

    /// <summary>Called when this rank has taken a window.</summary>
    void AfterWindow(long start, int steps);

    /// <summary>Called when a window's spikes have come from the other ranks, which may be a window later.</summary>
    void AfterExchange(long start, int steps) { }

    /// <summary>Called between two windows, and before the first.</summary>
    void Visit(long clock);
}

namespace Auryn.Net;

/// <summary>
/// The post spikes of one epoch, which rows have yet to take, with the traces and signals that each saw. Times count
/// from 1 in the epoch.
/// </summary>
internal abstract class Backlog
{
    public const int EpochSteps = 1 << 14;

    /// <summary>The time of the last spike of any target, or 0.</summary>
    public int Latest { get; protected set; }

    /// <summary>Whether a further step might not fit.</summary>
    public bool IsFull { get; protected set; }

    /// <summary>The step whose time is 1.</summary>
    protected long EpochStart { get; private set; }

    /// <summary>Logs a spike with what the rule's inputs now hold for its column.</summary>
    public abstract void Add(int column, int time);

    /// <summary>Gives each synapse of a row the spikes of its target from a time on, oldest first.</summary>
    public abstract void Apply(int row, int since);

    /// <summary>Forgets all spikes, and starts an epoch at a step.</summary>
    public virtual void Restart(long step)
    {
        EpochStart = step;
        Latest = 0;
        IsFull = false;
    }
}

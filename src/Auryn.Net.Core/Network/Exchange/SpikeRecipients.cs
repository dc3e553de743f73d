namespace Auryn.Net;

/// <summary>Which processes a spike is sent to. Results never depend on it.</summary>
public enum SpikeRecipients
{
    /// <summary><see cref="Targets"/> in a large job whose processes need few of the spikes; otherwise all.</summary>
    Auto,

    /// <summary>All of them, in one all-gather.</summary>
    All,

    /// <summary>Those that have a synapse for it, or a monitor that asks for it.</summary>
    Targets,
}

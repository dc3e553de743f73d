namespace Auryn.Net.Gpu;

/// <summary>What a tile needs of a connection in every step. Absent arrays are at <see cref="Window.None"/>.</summary>
internal struct ConnectionEntry
{
    public long Target;
    public long Weights;
    public BinLayout Bins;
    public float SharedWeight;

    /// <summary>Where the tables hold its <see cref="StorageEntry"/>.</summary>
    public int Storage;

    /// <summary>Its spikes, for <see cref="Window.Arriving"/>.</summary>
    public int Feed;

    /// <summary>As <see cref="SourceEntry.Gains"/>.</summary>
    public int Gains;

    /// <summary>Where the tables hold its rule, the addresses of its states, and its traces.</summary>
    public int Rule;
    public int States;
    public int PreTraces;
    public int PostTraces;
}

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

    /// <summary>Which gains its spikes have, counted from 1; 0 for none.</summary>
    public int Gains;

    /// <summary>Where the tables hold its rule, the addresses of its states, and its traces.</summary>
    public int Rule;
    public int States;
    public int PreTraces;
    public int PostTraces;

    /// <summary>Where they hold its <see cref="RuleEntry"/>.</summary>
    public int RuleInputs;

    /// <summary>How many values its rule keeps per source.</summary>
    public int PreCount;
}

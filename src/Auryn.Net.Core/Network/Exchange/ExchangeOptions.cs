namespace Auryn.Net;

/// <summary>How a simulation exchanges its spikes.</summary>
/// <param name="Every">The most steps between two exchanges, if the user has said.</param>
/// <param name="Recipients">Which processes get a spike.</param>
/// <param name="HalvesWindows">Whether the engine takes a window so cheaply that it may take two per delay.</param>
internal sealed record ExchangeOptions(int? Every, SpikeRecipients Recipients, bool HalvesWindows);

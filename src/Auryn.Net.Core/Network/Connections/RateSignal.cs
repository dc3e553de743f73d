namespace Auryn.Net;

/// <summary>
/// A group's mean rate in Hz over all ranks, for a learning rule to read. Each spike adds <c>1/(size*tau)</c> when it
/// arrives, after the group's delay, and the signal decays with <c>tau</c>.
/// </summary>
/// <param name="Group">The group whose spikes count.</param>
/// <param name="Tau">The decay time in seconds.</param>
/// <param name="Initial">The first value in Hz.</param>
public sealed record RateSignal(SpikingGroup Group, double Tau, double Initial = 0);

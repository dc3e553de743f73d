namespace Auryn.Net;

/// <summary>A phase, as far as it has been simulated.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Start">The time of its first step, in seconds.</param>
/// <param name="Stop">The time after its last step so far.</param>
/// <param name="Groups">What each group did in it.</param>
public sealed record PhaseSummary(string Name, double Start, double Stop, IReadOnlyList<GroupActivity> Groups);

/// <summary>What a group did in a phase, on all ranks.</summary>
/// <param name="Name">The group's name.</param>
/// <param name="Spikes">The number of its spikes.</param>
/// <param name="Rate">Its mean rate, in Hz.</param>
public sealed record GroupActivity(string Name, long Spikes, double Rate);

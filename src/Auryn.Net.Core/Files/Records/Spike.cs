namespace Auryn.Net;

/// <summary>A spike on the simulation's grid.</summary>
internal readonly record struct Spike(long Step, int Id);

/// <summary>A spike as a file holds it, with its time in seconds.</summary>
internal readonly record struct TimedSpike(double Time, int Id);

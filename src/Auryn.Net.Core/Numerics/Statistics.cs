namespace Auryn.Net;

/// <summary>A summary of weights or synaptic states. With no values, all are 0.</summary>
/// <param name="Count">The number of values.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Deviation">Their standard deviation, dividing by the count.</param>
/// <param name="Min">The smallest.</param>
/// <param name="Max">The largest.</param>
public readonly record struct Statistics(long Count, double Mean, double Deviation, float Min, float Max);

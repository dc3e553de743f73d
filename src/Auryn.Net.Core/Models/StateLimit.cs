namespace Auryn.Net;

/// <summary>A variable, and the factor with which it counts in a sum.</summary>
internal readonly record struct WeightedVariable(int Index, float Factor);

/// <summary>A bound on a sum of one neuron's variables, beyond which a step goes wrong.</summary>
/// <param name="Terms">What is summed.</param>
/// <param name="Bound">The largest sum that is safe.</param>
/// <param name="Key">The key that the warning is about.</param>
/// <param name="Explain">The warning, given the sum that was found.</param>
internal sealed record StateLimit(WeightedVariable[] Terms, float Bound, string Key, Func<float, string> Explain);

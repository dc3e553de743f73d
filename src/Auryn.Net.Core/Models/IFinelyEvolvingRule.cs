namespace Auryn.Net;

/// <summary>A slow rule whose change in one interval may be too small for the sums of state vectors.</summary>
internal interface IFinelyEvolvingRule
{
    /// <summary>Whether <see cref="Evolve"/> takes the place of <see cref="ISlowLearningRule.Evolve"/>.</summary>
    bool IsFine { get; }

    /// <param name="states">This rank's synapses.</param>
    /// <param name="uniform">This interval's draw for <see cref="LaneMath.AddFinely"/>.</param>
    void Evolve(IReadOnlyList<StateVector> states, float uniform);
}

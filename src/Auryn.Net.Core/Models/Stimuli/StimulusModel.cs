namespace Auryn.Net;

/// <summary>
/// What a stimulus adds in each step: a <see cref="PoissonInput"/>, a <see cref="CurrentInput"/> or a
/// <see cref="NoiseInput"/>.
/// </summary>
public interface IStimulusModel
{
    /// <param name="dt">The time step.</param>
    /// <param name="k">
    /// What one step of a current of 1 adds to the variable; null if the neuron model does not say.
    /// </param>
    /// <param name="table">The table that <see cref="StimulusLaw.Amount"/> needs.</param>
    internal StimulusLaw Prepare(double dt, float? k, out float[] table);
}

/// <summary>Adds <c>weight * n</c> in each step, with n drawn from Poisson(<c>rate*dt</c>) for each neuron.</summary>
public readonly struct PoissonInput() : IStimulusModel
{
    /// <summary>The rate of all inputs to one neuron together. Required.</summary>
    [Parameter("Hz")]
    public float Rate { get; init; } = float.NaN;

    /// <summary>What one input adds. Required.</summary>
    [Parameter]
    public float Weight { get; init; } = float.NaN;

    StimulusLaw IStimulusModel.Prepare(double dt, float? k, out float[] table) =>
        StimulusLaw.Poisson(Check.NotNegative(Rate) * dt, Weight, out table);
}

/// <summary>A constant current: it adds <c>amplitude * dt/tau_mem</c> in each step.</summary>
public readonly struct CurrentInput() : IStimulusModel
{
    /// <summary>How far the current alone moves the potential from rest. Required.</summary>
    [Parameter("V")]
    public float Amplitude { get; init; } = float.NaN;

    StimulusLaw IStimulusModel.Prepare(double dt, float? k, out float[] table) =>
        StimulusLaw.Noise(Amplitude, 0, k, out table);
}

/// <summary>
/// A white-noise current: with <c>k = dt/tau_mem</c>, it adds <c>mean*k + sigma*sqrt(2k)*n</c> for a standard normal n.
/// </summary>
public readonly struct NoiseInput() : IStimulusModel
{
    /// <summary>How far the current alone moves the mean potential from rest.</summary>
    [Parameter("V")]
    public float Mean { get; init; }

    /// <summary>The deviation of the free potential. Required.</summary>
    [Parameter("V")]
    public float Sigma { get; init; } = float.NaN;

    StimulusLaw IStimulusModel.Prepare(double dt, float? k, out float[] table) =>
        StimulusLaw.Noise(Mean, (float)Check.NotNegative(Sigma), k, out table);
}

using static System.FormattableString;

namespace Auryn.Net;

/// <summary>
/// What a model learns about the simulation while it prepares. Results are computed in double and rounded once.
/// </summary>
public class ModelLayout
{
    /// <summary>Rounding can put a variable 0.1% off if a step changes it by less than this part.</summary>
    internal const float FineFraction = 1f / (1 << 15);

    internal ModelLayout(double dt) => Dt = dt;

    /// <summary>The time step, in seconds.</summary>
    public double Dt { get; }

    /// <summary>What the model finds doubtful about its parameters. It is said when the part runs with them.</summary>
    internal List<Finding> Findings { get; } = [];

    /// <summary>
    /// <c>exp(-dt/tau)</c>: what a decaying variable is multiplied by in each step. For a time constant above
    /// 30,000 steps, use <see cref="StateLayout.DecayOf"/>.
    /// </summary>
    public float Decay(float tau, [CallerArgumentExpression(nameof(tau))] string name = "")
    {
        float factor = (float)PortableMath.Exp(-Dt / Check.Positive(tau, name));
        if (DecayCorrection.For(factor, 1, Dt / tau).IsNeeded)
        {
            NoteLostInRounding(name, tau, "Take the factor from DecayOf");
        }

        return factor;
    }

    /// <summary><c>dt/tau</c>: the factor of a forward Euler step.</summary>
    public float Fraction(float tau, [CallerArgumentExpression(nameof(tau))] string name = "")
    {
        float fraction = (float)(Dt / Check.Positive(tau, name));
        WarnOfLongStep(fraction, Check.SnakeCase(name));
        if (fraction < FineFraction)
        {
            NoteLostInRounding(name, tau, "Add the step with LaneMath.AddFinely");
        }

        return fraction;
    }

    /// <summary>A time as the nearest number of steps, at most 2^24, which a float variable can count.</summary>
    public int Steps(float seconds, [CallerArgumentExpression(nameof(seconds))] string name = "")
    {
        Check.That(
            Check.NotNegative(seconds, name) / Dt <= 1 << 24,
            $"'{Check.SnakeCase(name)}' is longer than 2^24 steps."
        );

        // Through decimal, 2.5e-4f is the half step that its author wrote.
        int steps = (int)ToSteps((double)(decimal)seconds, Dt);
        if (steps == 0 && seconds > 0)
        {
            string key = Check.SnakeCase(name);
            Warn(
                key,
                Invariant($"{key} = {seconds} s rounds to no step of dt = {Dt} s. Set it to 0, or make dt shorter.")
            );
        }

        return steps;
    }

    /// <summary>The nearest step. A half rounds up, even where the division falls just short of it.</summary>
    internal static long ToSteps(double seconds, double dt) =>
        (long)Math.Min(Math.Floor((seconds / dt) + 0.500001), 1L << 60);

    internal void Warn(string key, string text) => Findings.Add(new(key, text));

    /// <summary>Warns if an Euler step closes more than half the gap to its target.</summary>
    internal void WarnOfLongStep(double fraction, string timeConstant)
    {
        if (fraction > 0.5)
        {
            Warn(
                "dt",
                Invariant($"dt = {Dt} s is {fraction:G3} times {timeConstant}, too long for an Euler step. ")
                    + Invariant($"Make dt {Dt / fraction / 10:G2} s or shorter.")
            );
        }
    }

    /// <summary>Only variables that are updated in every step suffer from it. Traces are corrected.</summary>
    private protected virtual void NoteLostInRounding(string name, float tau, string remedy) { }

    private protected static void RequireNext(int index, int count, string what) =>
        Check.That(
            index == count,
            $"{what} must be declared in the order of their indices: expected {count}, but got {index}."
        );
}

/// <summary>Where a model declares the variables that it keeps per neuron.</summary>
public class StateLayout : ModelLayout
{
    internal StateLayout(double dt)
        : base(dt) { }

    internal List<(string Name, float Initial)> Variables { get; } = [];

    /// <summary>The variables that are in volts.</summary>
    internal List<int> Voltages { get; } = [];

    /// <summary>The multiples of the leak conductance, each with the share of it that acts.</summary>
    internal List<WeightedVariable> Conductances { get; } = [];

    internal List<StateLimit> Limits { get; } = [];

    /// <summary>What the step loop applies to the variables that decay slowly.</summary>
    internal Dictionary<int, DecayCorrection> Corrections { get; } = [];

    /// <summary>
    /// Declares the variable that the model reads as <c>state[index]</c>. Indices count up without gaps.
    /// </summary>
    public void Variable(int index, string name, float initial = 0)
    {
        RequireNext(index, Variables.Count, "Variables");
        Check.That(IndexOf(name) < 0, $"The variable '{name}' is declared twice.");
        Variables.Add((name, (float)Check.Finite(initial, name)));
    }

    /// <summary>
    /// What to multiply a declared variable by, once in each step, so that it decays with a time constant of any
    /// length. Where a float cannot hold <c>exp(-dt/tau)</c>, the simulation makes up the difference between steps.
    /// </summary>
    public float DecayOf(int variable, float tau, [CallerArgumentExpression(nameof(tau))] string name = "") =>
        DecayAtRate(variable, Dt / Check.Positive(tau, name));

    /// <summary>As <see cref="DecayOf"/>, for <c>exp(-rate)</c> or the model's own rounding of it.</summary>
    internal float DecayAtRate(int variable, double rate, float? rounded = null)
    {
        // A product that moves by only a few units in the last place rounds to one side, step after step.
        const double SlowestProduct = 1.0 / (1 << 18);
        Check.Index(variable, Variables.Count);
        float factor = rate < SlowestProduct ? 1 : rounded ?? (float)PortableMath.Exp(-rate);
        if (DecayCorrection.For(factor, 1, rate) is { IsNeeded: true } correction)
        {
            Corrections[variable] = correction;
        }

        return factor;
    }

    internal void Voltage(int index, string name, float initial = 0)
    {
        Variable(index, name, initial);
        Voltages.Add(index);
    }

    internal void Conductance(int index, string name, float share = 1)
    {
        Variable(index, name);
        Conductances.Add(new(index, share));
    }

    internal bool IsConductance(int index) => Conductances.Exists(conductance => conductance.Index == index);

    internal int IndexOf(string name) =>
        Variables.FindIndex(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private protected override void NoteLostInRounding(string name, float tau, string remedy)
    {
        string key = Check.SnakeCase(name);
        string cause = Invariant($"{key} = {tau} s is so many steps of dt = {Dt} s that rounding loses its effect.");
        Warn(key, $"{cause} {remedy}, or make dt longer.");
    }
}

/// <summary>Where a neuron model declares its variables and how it takes input.</summary>
public sealed class NeuronLayout : StateLayout
{
    internal NeuronLayout(double dt)
        : base(dt) { }

    /// <summary>The name of the variable that GLUT and AMPA add to.</summary>
    public string ExcitatoryInput { get; set; } = "g_ampa";

    /// <summary>The name of the variable that GABA adds to.</summary>
    public string InhibitoryInput { get; set; } = "g_gaba";

    /// <summary>
    /// What one step of a current of 1 V adds to <c>mem</c>, usually <c>dt/tau_mem</c>. Without it, the model
    /// takes no current or noise stimulus and no postsynaptic model.
    /// </summary>
    public float? CurrentToVoltage { get; set; }

    /// <summary>Declares a membrane whose Euler step is this part of its time constant, and returns that.</summary>
    internal float Membrane(double fraction, string timeConstant)
    {
        // Floats near -50 mV are 3.7 nV apart. Below this, mem stalls more than 0.1% of 10 mV from its target.
        const double ShortestStep = 1.9e-4;
        WarnOfLongStep(fraction, timeConstant);
        if (fraction < ShortestStep)
        {
            Warn(
                "dt",
                Invariant($"dt = {Dt} s is only {fraction:G3} of {timeConstant}, so small changes of mem are lost in ")
                    + "32-bit rounding: it stalls short of its target, and spikes come late or never. "
                    + Invariant($"Make dt {Dt / fraction / 2000:G2} s or longer.")
            );
        }

        CurrentToVoltage = (float)fraction;
        return (float)fraction;
    }

    /// <summary>Warns of a potential that the clamp of <c>mem</c> at <c>e_rev_gaba</c> overrides.</summary>
    internal void WarnIfBelowFloor(string key, float potential, float gabaReversal)
    {
        if (potential < gabaReversal)
        {
            Warn(
                "e_rev_gaba",
                Invariant($"{key} = {potential} is below e_rev_gaba = {gabaReversal}, at which this model clamps mem. ")
                    + $"Lower e_rev_gaba, or raise {key}."
            );
        }
    }
}

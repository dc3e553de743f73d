namespace Auryn.Net;

/// <summary>
/// What a model learns about the simulation while it prepares. Results are computed in double and rounded once.
/// </summary>
public class ModelLayout
{
    internal ModelLayout(double dt) => Dt = dt;

    /// <summary>The time step, in seconds.</summary>
    public double Dt { get; }

    /// <summary><c>exp(-dt/tau)</c>: what a decaying variable is multiplied by in each step.</summary>
    public float Decay(float tau, [CallerArgumentExpression(nameof(tau))] string name = "") =>
        (float)PortableMath.Exp(-Dt / Check.Positive(tau, name));

    /// <summary><c>dt/tau</c>: the factor of a forward Euler step.</summary>
    public float Fraction(float tau, [CallerArgumentExpression(nameof(tau))] string name = "") =>
        (float)(Dt / Check.Positive(tau, name));

    /// <summary>A time as the nearest number of steps, at most 2^24, which a float variable can count.</summary>
    public int Steps(float seconds, [CallerArgumentExpression(nameof(seconds))] string name = "")
    {
        Check.That(
            Check.NotNegative(seconds, name) / Dt <= 1 << 24,
            $"'{Check.SnakeCase(name)}' is longer than 2^24 steps."
        );

        // Through decimal, 2.5e-4f is the half step that its author wrote.
        return (int)ToSteps((double)(decimal)seconds, Dt);
    }

    /// <summary>The nearest step. A half rounds up, even where the division falls just short of it.</summary>
    internal static long ToSteps(double seconds, double dt) =>
        (long)Math.Min(Math.Floor((seconds / dt) + 0.500001), 1L << 60);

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

    /// <summary>
    /// Declares the variable that the model reads as <c>state[index]</c>. Indices count up without gaps.
    /// </summary>
    public void Variable(int index, string name, float initial = 0)
    {
        RequireNext(index, Variables.Count, "Variables");
        Check.That(IndexOf(name) < 0, $"The variable '{name}' is declared twice.");
        Variables.Add((name, (float)Check.Finite(initial, name)));
    }

    internal int IndexOf(string name) =>
        Variables.FindIndex(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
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
}

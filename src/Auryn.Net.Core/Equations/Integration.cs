namespace Auryn.Net;

/// <summary>How a step advances differential equations.</summary>
public enum IntegrationMethod
{
    /// <summary>The matrix exponential, for linear equations with constant coefficients.</summary>
    Exact,

    /// <summary>Forward Euler; with noise, Euler-Maruyama.</summary>
    Euler,

    /// <summary>Each equation is linear in its own variable, and is solved exactly with the others held.</summary>
    ExponentialEuler,

    /// <summary>The midpoint rule.</summary>
    Rk2,

    /// <summary>The classical Runge-Kutta scheme.</summary>
    Rk4,
}

/// <summary><c>dx/dt = Rate</c>, resolved.</summary>
/// <param name="Variable">The symbol of x.</param>
/// <param name="Rate">The right side.</param>
/// <param name="Place">Where the equation was written.</param>
internal sealed record Derivative(Expr Variable, Expr Rate, TextPlace Place);

/// <summary>The methods that are a formula. Each gives what one step adds to each variable.</summary>
internal static class Integration
{
    public static Expr[] Increments(IntegrationMethod method, IReadOnlyList<Derivative> system) =>
        method switch
        {
            IntegrationMethod.Euler => Euler(system),
            IntegrationMethod.ExponentialEuler => ExponentialEuler(system),
            IntegrationMethod.Rk2 => Rk2(system),
            IntegrationMethod.Rk4 => Rk4(system),
            _ => throw new InputException($"There is no method {method}."),
        };

    public static Expr[] Euler(IReadOnlyList<Derivative> system) => [.. system.Select(x => Expr.Dt * x.Rate)];

    public static Expr[] Rk2(IReadOnlyList<Derivative> system) => EulerFrom(system, Euler(system), 0.5);

    public static Expr[] Rk4(IReadOnlyList<Derivative> system)
    {
        Expr[] k1 = Euler(system);
        Expr[] k2 = EulerFrom(system, k1, 0.5);
        Expr[] k3 = EulerFrom(system, k2, 0.5);
        Expr[] k4 = EulerFrom(system, k3, 1);
        return [.. system.Select((_, x) => (k1[x] + k4[x] + (2 * (k2[x] + k3[x]))) / 6)];
    }

    public static Expr[] ExponentialEuler(IReadOnlyList<Derivative> system) => [.. system.Select(ExponentialEuler)];

    /// <summary>Written with exprel, it stays right where the slope is 0.</summary>
    public static Expr ExponentialEuler(Derivative x)
    {
        Linear own = Linear.In(x.Rate, x.Variable)
            ?? throw x.Place.Error(
                $"The method exponential_euler needs this equation to be linear in '{x.Variable.Name}', but it is not."
            );
        return Expr.Dt * x.Rate * Expr.Of(Operation.Exprel, Expr.Dt * own.Slope);
    }

    /// <summary>An Euler step with the rates at a fraction of the way along another step.</summary>
    private static Expr[] EulerFrom(IReadOnlyList<Derivative> system, Expr[] step, double fraction)
    {
        Dictionary<string, Expr> moved = new() { [Expr.Time.Name!] = Expr.Time + (fraction * Expr.Dt) };
        foreach ((Derivative x, Expr increment) in system.Zip(step))
        {
            moved[x.Variable.Name!] = x.Variable + (fraction * increment);
        }

        var there = new Substitution(leaf => moved.GetValueOrDefault(leaf.Name ?? ""));
        return [.. system.Select(x => Expr.Dt * there.Apply(x.Rate))];
    }
}

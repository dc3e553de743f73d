namespace Auryn.Net;

/// <summary>How an engine keeps a <c>_pre</c> or <c>_post</c> variable: as its distance from a resting value.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Rest">The value to which it relaxes.</param>
/// <param name="Rate">How fast it does, as <c>dt/tau</c>.</param>
/// <param name="Free">Its equation, if that is no such relaxation and must be stepped.</param>
internal sealed record RuleVariable(string Name, Expr Rest, double Rate, Derivative? Free)
{
    /// <summary>Whether each spike only adds 1, so that rules can share it as a trace.</summary>
    public bool CountsSpikes { get; set; }

    /// <summary>Sorts out a variable by its equation.</summary>
    public static RuleVariable Of(string name, Equation? equation, NameScope scope, Func<Expr, double> valueOf)
    {
        if (equation is null)
        {
            return new(name, 0, 0, null);
        }

        var derivative = new Derivative(RuleNames.Variable(name), scope.Resolve(equation.Right), equation.Place);
        if (Linear.In(derivative.Rate, derivative.Variable) is { Slope.Varies: Varies.Never } linear)
        {
            double rate = valueOf(-linear.Slope * Expr.Dt);
            if (!double.IsFinite(rate))
            {
                throw equation.Place.Error($"The equation of '{name}' divides by 0. Check its time constant.");
            }

            if (linear.Offset.Varies == Varies.Never && (rate > 0 || (rate == 0 && valueOf(linear.Offset) == 0)))
            {
                return new(name, rate > 0 ? -linear.Offset / linear.Slope : 0, rate, null);
            }
        }

        return RuleText.OwnerOf(name) == Owner.Target
            ? new(name, 0, 0, derivative)
            : throw equation.Place.Error(
                $"A _pre variable must relax to a constant: d{name}/dt = (rest - {name}) / tau, "
                    + "with only parameters for rest and tau, and tau above 0."
            );
    }

    /// <summary>What one step adds to a free variable, by exponential Euler on the terms that are linear in it.</summary>
    public Expr Increment()
    {
        Expr slope = Linear.PartIn(Free!.Rate, Free.Variable);
        return Expr.Dt * Free.Rate * Expr.Of(Operation.Exprel, Expr.Dt * slope);
    }

    /// <summary>Whether the increments of a free variable may be too small for a plain sum of floats.</summary>
    public bool IsSlow(Func<Expr, double> valueOf) =>
        Linear.In(Free!.Rate, Free.Variable) is { Slope: { Varies: Varies.Never } slope }
        && Math.Abs(valueOf(slope * Expr.Dt)) < ModelLayout.FineFraction;

    public TraceShape Shape(double initial, Func<Expr, double> valueOf)
    {
        double rest = Check.Finite(valueOf(Rest), Name);
        TraceKind kind = CountsSpikes ? TraceKind.SpikeCount : TraceKind.Variable;
        return new((float)PortableMath.Exp(-Rate), Rate, (float)(initial - rest), kind) { Rest = (float)rest };
    }
}

namespace Auryn.Net;

/// <summary>What changes a value that a rule keeps per source or per target, beside its decay.</summary>
internal enum TraceKind
{
    /// <summary>Each spike adds 1.</summary>
    SpikeCount,

    /// <summary>The rule's own methods.</summary>
    Variable,

    /// <summary>It is a copy of a variable of the target neurons.</summary>
    TargetVariable,
}

/// <summary>A value per source or per target as a rule asks for it. Each step multiplies it by its decay.</summary>
/// <param name="Decay">That factor, rounded.</param>
/// <param name="Rate">Its negative logarithm before rounding, such as <c>dt/tau</c>.</param>
/// <param name="Initial">The first value.</param>
/// <param name="Kind">What else changes it.</param>
internal readonly record struct TraceShape(
    float Decay,
    double Rate,
    float Initial,
    TraceKind Kind = TraceKind.SpikeCount
)
{
    /// <summary>The neurons' variable that it copies.</summary>
    public string? CopyOf { get; init; }

    /// <summary>What the rule adds when it reads the value. The sum is kept when a parameter moves this.</summary>
    public float Rest { get; init; }

    /// <summary>A variable that loses a fraction in each step.</summary>
    public static TraceShape OfVariable(double loss, float initial)
    {
        Check.That((float)loss is >= 0 and <= 1, "The loss of a variable in a step must be from 0 to 1.");
        double rate = loss < 1 ? -PortableMath.LogOfComplement(loss) : double.PositiveInfinity;
        return new(1 - (float)loss, rate, (float)Check.Finite(initial), TraceKind.Variable);
    }

    public static TraceShape OfTarget(string variable) => new(1, 0, 0, TraceKind.TargetVariable) { CopyOf = variable };
}

/// <summary>A state of each synapse.</summary>
/// <param name="Name">Its name for monitors, if it has one.</param>
/// <param name="Start">Its first value for a given weight; null for 0.</param>
internal readonly record struct StateShape(string? Name, Func<float, float>? Start);

/// <summary>A value that all synapses share in a step: a rate of the connection, or a function of time.</summary>
internal readonly record struct SignalShape(string? Name, Func<double, double>? OfTime);

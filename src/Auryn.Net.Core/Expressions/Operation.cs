namespace Auryn.Net;

/// <summary>What a node of an expression does.</summary>
internal enum Operation
{
    Number,

    /// <summary>A name as the user wrote it, which a <see cref="NameScope"/> has yet to resolve.</summary>
    Name,

    /// <summary>A value that whoever evaluates the expression supplies.</summary>
    Symbol,
    Uniform,
    Normal,

    /// <summary>A time series at the time that is its operand.</summary>
    Series,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Greater,
    AtLeast,
    Equal,
    And,
    Or,
    Not,
    Where,
    Min,
    Max,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tanh,
    Abs,
    Floor,
    Exprel,

    /// <summary>A number cut to as many bits as the second operand says. Only the host computes it.</summary>
    Leading,

    /// <summary>The largest float that is less than a number's own. Only the host computes it.</summary>
    Below,
}

/// <summary>How often a value changes, which decides who computes it.</summary>
[Flags]
internal enum Varies
{
    /// <summary>Only with a parameter: the host computes it once.</summary>
    Never = 0,

    /// <summary>From neuron to neuron: the host computes a column once.</summary>
    PerNeuron = 1,

    /// <summary>With the time: the host computes it once per step.</summary>
    PerStep = 2,

    /// <summary>With a variable or a random number. Like any mix of the others, it is computed in lanes.</summary>
    InLanes = 4,
}

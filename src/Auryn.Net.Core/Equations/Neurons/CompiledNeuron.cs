using static System.FormattableString;

namespace Auryn.Net;

/// <summary>A neuron in equations with its numbers: for one time step, group size and set of parameters.</summary>
internal sealed class CompiledNeuron
{
    private const int MostInstructions = 20_000;

    /// <summary>A variable that closes less than this of its gap in a step would stall short of its target.</summary>
    private const double FinestPlainStep = 1e-4;

    private readonly double dt;
    private readonly int size;
    private readonly double[] sharedPropagator;
    private readonly Dictionary<string, double> leaks;
    private readonly NeuronStep step;
    private object? code;

    public CompiledNeuron(NeuronEquations equations, NeuronLayout layout, int size)
    {
        Equations = equations;
        dt = layout.Dt;
        this.size = size;
        sharedPropagator = equations.Propagator?.Solve(ValueOf, dt, sharedOnly: true) ?? [];
        leaks = equations.System.ToDictionary(x => x.Variable.Name!, LeakOf);
        step = new(equations, [.. leaks.Keys.Where(name => !(Math.Abs(leaks[name]) >= FinestPlainStep))]);
        Check.That(
            Program.Instructions.Count <= MostInstructions,
            $"A step of {equations.Name} takes more than {MostInstructions} operations. Use a method of lower order."
        );
        Slots = new(step.Slots, ValueOf, dt);
        RequireSoundNumbers();
        Declare(layout);
    }

    public NeuronEquations Equations { get; }

    public LaneProgram Program => step.Program;

    public SlotTable Slots { get; }

    /// <summary>The number of columns that <see cref="Deriver"/> fills.</summary>
    public int DerivedColumns => step.Derived.Count;

    public object Code =>
        code ??= StructEmitter.Create(
            Equations.Name,
            typeof(INeuronModel),
            new Dictionary<string, LaneProgram> { [nameof(INeuronModel.Step)] = Program },
            Slots.Fixed
        );

    /// <summary>What a step of a current of 1 adds to a variable: the part of it that leaks away in a step.</summary>
    public float? CurrentInto(string variable) =>
        leaks.GetValueOrDefault(variable) is > 0 and var leak ? (float)leak : null;

    /// <summary>The value of a symbol that is the same for all neurons and times.</summary>
    public double ValueOf(Expr symbol) =>
        symbol.Name switch
        {
            "dt" => dt,
            "N" => size,
            _ when Equations.Propagator?.EntryOf(symbol) is int entry => sharedPropagator[entry],
            _ => Equations.Names.Parameters.NumberOf(symbol.Name!),
        };

    /// <summary>What works out one neuron's derived columns, given its id and parameters by name.</summary>
    public Func<Func<string, double>, double[]> Deriver()
    {
        var withNumbers = new Substitution(leaf =>
            leaf is { Operation: Operation.Symbol, Varies: Varies.Never } ? ValueOf(leaf) : (Expr?)null
        );
        var evaluator = new Evaluator(step.Derived.Select(withNumbers.Apply));
        Propagator? propagator = Equations.Propagator is { DiffersPerNeuron: true } own ? own : null;
        return ownValueOf =>
        {
            double Given(Expr symbol) => symbol.Varies == Varies.Never ? ValueOf(symbol) : ownValueOf(symbol.Name!);
            double[]? q = propagator?.Solve(Given, dt, sharedOnly: false);
            return evaluator.Run(symbol => propagator?.EntryOf(symbol) is int entry ? q![entry] : Given(symbol));
        };
    }

    /// <summary>Takes a step without generated code, as a rehearsal needs it.</summary>
    public Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T> =>
        new(
            Program.Replay<T>(
                slot => Slots.Fixed[slot],
                port => port.ReadFrom<T, TState>(state),
                (port, value) => state[port.Index!.Value] = value
            )
        );

    /// <summary>
    /// The part of a variable that a step takes away while all others are 0, going by the summands that are linear in
    /// it. It is NaN if that differs between neurons or times.
    /// </summary>
    private double LeakOf(Derivative x)
    {
        Expr slope = Linear.PartIn(x.Rate, x.Variable).Replace(leaf => leaf.Varies == Varies.InLanes ? 0 : (Expr?)null);
        return slope.Varies == Varies.Never ? -dt * Evaluator.ValueOf(slope, ValueOf) : double.NaN;
    }

    private void RequireSoundNumbers()
    {
        if (Equations.Refractory is { Varies: Varies.Never, IsCondition: false } period)
        {
            double refractory = Evaluator.ValueOf(period, ValueOf);
            Check.That(Check.NotNegative(refractory) / dt < 1 << 24, "'refractory' is longer than 2^24 steps.");
        }

        for (int slot = 0; slot < step.Slots.Count && !Equations.HasChoices; slot++)
        {
            List<Expr> nodes = step.Slots[slot].Nodes();
            if (!float.IsFinite(Slots.Fixed[slot]) && !nodes.Exists(node => double.IsInfinity(node.Number)))
            {
                IEnumerable<string> used = Equations.Names.Parameters.Numbers.Where(name =>
                    nodes.Exists(node => node.Name == name)
                );
                throw new InputException(
                    Invariant($"A constant of {Equations.Name} comes to {Slots.Fixed[slot]}. Look for a division by 0")
                        + $"{string.Concat(used.Select(name => $"; {Equations.Names.Parameters.Describe(name)}"))}."
                );
            }
        }
    }

    private void Declare(NeuronLayout layout)
    {
        foreach ((int index, string name) in step.Columns.Index())
        {
            layout.Variable(index, name);
        }

        layout.CurrentToVoltage = CurrentInto("mem");
        IEnumerable<Derivative> plainDecays = Equations.System.Where(x =>
            Linear.In(x.Rate, x.Variable)?.Slope.IsKnown ?? false
        );
        foreach (string name in plainDecays.Select(x => x.Variable.Name!))
        {
            if (Equations.Method == IntegrationMethod.Euler)
            {
                layout.WarnOfLongStep(leaks[name], $"the time constant of {name}");
            }
        }
    }
}

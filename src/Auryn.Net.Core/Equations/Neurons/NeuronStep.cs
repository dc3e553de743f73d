namespace Auryn.Net;

/// <summary>Lays a neuron's values out as columns, and traces its step: advance, threshold, reset.</summary>
internal sealed class NeuronStep
{
    private readonly NeuronEquations equations;
    private readonly Lowering lowering;
    private readonly Dictionary<string, TracedLane> lanes = [];
    private readonly OrderedDictionary<LanePort, TracedLane> writes = [];

    /// <param name="equations">The neuron.</param>
    /// <param name="slow">The variables whose steps are so small that plain rounding would lose them.</param>
    public NeuronStep(NeuronEquations equations, HashSet<string> slow)
    {
        this.equations = equations;
        lowering = new(Read);
        Columns = [.. equations.Names.Variables, .. equations.Names.Fixed];
        Columns.AddRange(equations.Refractory is null ? [] : [NeuronNames.Refractory]);
        Columns.AddRange(equations.Held.Where(name => HeldAt(name) is null).Select(CopyOf));

        TracedLane left = equations.Refractory is null ? 0f : Column(NeuronNames.Refractory);
        ReadVariables(wasHeld: left > 0f);

        // A count runs a step longer than the neuron is held, to undo the input of the last held step.
        Mask<TracedLane> held = equations.Refractory switch
        {
            null => default,
            { IsCondition: true } => (left > 0f) & lowering.Condition(equations.Refractory),
            _ => left > 1f,
        };
        lanes[HeldIntegration.IsHeld.Name!] = TracedLane.Select(held, 1f, 0f);
        Advance(slow);
        var afterStep = new Substitution(leaf =>
            lanes.ContainsKey(NextOf(leaf.Name)) ? NeuronNames.Variable(NextOf(leaf.Name)) : null
        );
        Mask<TracedLane> fires = lowering.Condition(afterStep.Apply(equations.Threshold));
        if (equations.Refractory is { IsCondition: true })
        {
            fires &= !held;
            Write(NeuronNames.Refractory, TracedLane.Select(fires | held, 1f, 0f));
        }
        else if (equations.Refractory is { } time)
        {
            Expr steps = Expr.Of(Operation.Floor, (afterStep.Apply(time) / Expr.Dt) + 0.500001);
            fires &= !held;
            TracedLane counted = TracedLane.Max(0f, left - 1f);
            Write(NeuronNames.Refractory, TracedLane.Select(fires, lowering.Value(steps + 1), counted));
        }

        equations.Names.Variables.ForEach(name => Finish(name, fires, held, afterStep));
        Program = new(writes, equations.IsSilent ? 0f : fires.Bits);
    }

    /// <summary>The names of the values that each neuron keeps.</summary>
    public List<string> Columns { get; }

    /// <summary>What the host works out for each neuron. These columns follow the named ones.</summary>
    public List<Expr> Derived { get; } = [];

    public IReadOnlyList<Expr> Slots => lowering.Slots;

    public LaneProgram Program { get; }

    private static string CopyOf(string name) => $"{name}_held";

    private static string NextOf(string? name) => $"{name}'";

    /// <summary>What a held variable stays at, if that needs no copy.</summary>
    private Expr? HeldAt(string name) =>
        equations.Reset.GetValueOrDefault(name) is { Varies: <= Varies.PerNeuron } value ? value : null;

    private TracedLane Column(string name) => TracedLane.Read(LanePort.Variable(Columns.IndexOf(name)));

    private void Write(string name, TracedLane value) => writes[LanePort.Variable(Columns.IndexOf(name))] = value;

    private TracedLane Read(Expr node)
    {
        if (node.IsRandom)
        {
            return TracedLane.Read(new(node.Operation.ToString(), (int)node.Number));
        }

        if (node.Varies != Varies.PerNeuron)
        {
            return lanes[node.Name!];
        }

        if (equations.Names.Fixed.Contains(node.Name!))
        {
            return Column(node.Name!);
        }

        Derived.Add(node);
        return TracedLane.Read(LanePort.Variable(Columns.Count + Derived.Count - 1));
    }

    /// <summary>Synapses add to a variable whether it is held or not, so a held one is put back first.</summary>
    private void ReadVariables(Mask<TracedLane> wasHeld)
    {
        equations.Names.Variables.ForEach(name => lanes[name] = Column(name));
        foreach (string name in equations.Held)
        {
            TracedLane kept = HeldAt(name) is { } value ? lowering.Value(value) : Column(CopyOf(name));
            lanes[name] = TracedLane.Select(wasHeld, kept, lanes[name]);
        }
    }

    private void Advance(HashSet<string> slow)
    {
        Expr dither = equations.Scope.NewDraw(Operation.Uniform);
        foreach ((Derivative x, Expr increment) in equations.System.Zip(equations.Increments))
        {
            string name = x.Variable.Name!;
            lanes[NextOf(name)] =
                slow.Contains(name) && !increment.Is(0)
                    ? LaneMath.AddFinely(lanes[name], lowering.Value(increment), lowering.Value(dither))
                    : lowering.Advanced(x.Variable, increment);
        }
    }

    private void Finish(string name, Mask<TracedLane> fires, Mask<TracedLane> held, Substitution afterStep)
    {
        bool isHeld = equations.Held.Contains(name);
        TracedLane value = lanes.GetValueOrDefault(NextOf(name), lanes[name]);
        if (isHeld && HeldAt(name) is { } resting)
        {
            Write(name, TracedLane.Select(fires | held, lowering.Value(resting), value));
            return;
        }

        value = isHeld ? TracedLane.Select(held, lanes[name], value) : value;
        if (equations.Reset.TryGetValue(name, out Expr? reset))
        {
            value = TracedLane.Select(fires, lowering.Value(afterStep.Apply(reset)), value);
        }

        Write(name, value);
        if (isHeld)
        {
            Write(CopyOf(name), value);
        }
    }
}

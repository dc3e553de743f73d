namespace Auryn.Net;

/// <summary>Where and when a stimulus acts.</summary>
public sealed record StimulusOptions
{
    /// <summary>The name. The default is made from the model's and the target's.</summary>
    public string? Name { get; init; }

    /// <summary>The variable that it adds to.</summary>
    public string Variable { get; init; } = "mem";

    /// <summary>The time of its first step, in seconds.</summary>
    public double Start { get; init; }

    /// <summary>The time from which it no longer acts.</summary>
    public double Stop { get; init; } = double.PositiveInfinity;

    /// <summary>The global ids that it acts on. The default is all.</summary>
    public IEnumerable<int>? Neurons { get; init; }
}

/// <summary>Input that is added to a variable of a group at the end of each step.</summary>
public sealed class Stimulus : NetworkPart
{
    private readonly int[]? chosen;
    private HostArray<float>? gains;

    internal Stimulus(NeuronGroup target, IStimulusModel model, StimulusOptions options)
        : base(target.Network, "stimulus", options.Name ?? DefaultName(target, model), target.Network.StimulusIndex)
    {
        Target = target;
        Variable = target.InputOf(options.Variable);
        StartStep = Network.Steps(options.Start);
        StopStep = Network.Steps(options.Stop);
        Check.That(StartStep <= StopStep, "The stimulus stops before it starts.");
        chosen = options.Neurons?.Select(neuron => Check.Index(neuron, target.Size)).ToArray();
        Declare(model);
    }

    internal NeuronGroup Target { get; }

    internal int Variable { get; }

    internal long StartStep { get; }

    internal long StopStep { get; }

    internal StimulusLaw Law { get; private set; }

    internal HostArray<float> Table { get; private set; } = null!;

    /// <summary>For a stimulus in equations, the table in whose first variable its model leaves the amounts.</summary>
    internal StateTable? Amounts { get; private set; }

    /// <summary>What the amount is multiplied by for each local neuron, such as 0 or 1; null if always by 1.</summary>
    internal HostArray<float>? Gains => Amounts?.Values ?? (chosen is null ? null : gains ??= MarkChosen());

    /// <summary>Whether it acts on some of its target's neurons only.</summary>
    internal bool HasChoice => chosen is not null;

    /// <summary>A checksum of the ids that it acts on.</summary>
    internal ulong ChoiceHash =>
        (chosen ?? []).Distinct().Aggregate(0UL, (sum, neuron) => sum + RandomSource.At(0, (ulong)neuron));

    internal override string Structure
    {
        get
        {
            string onto =
                $"{Target.State.Names[Variable]} of {chosen?.Length ?? Target.Size} neurons of '{Target.Name}'";
            string until = StopStep < Network.Steps(double.PositiveInfinity) ? $" to {StopStep}" : "";
            return $"{Parameters.NameOf(Model!)} onto {onto} from step {StartStep}{until}";
        }
    }

    private protected override void Prepare(object model)
    {
        float? k = Target.CurrentInto(Variable);
        StimulusLaw law = ((IStimulusModel)model).Prepare(Network.Dt, k, out float[] table);
        Amounts = model is EquationInput text ? Compile(text, k) : null;
        Law = law;
        Table = new(table.Length);
        table.CopyTo(Table.Write());
    }

    private static string DefaultName(NeuronGroup target, IStimulusModel model)
    {
        int earlier = target.Stimuli.Count(other => Parameters.NameOf(other.Model!) == Parameters.NameOf(model));
        string kind = Parameters.NameOf(model).Replace("Input", "", StringComparison.Ordinal);
        return earlier > 0 ? $"{kind}_{target.Name}#{earlier + 1}" : $"{kind}_{target.Name}";
    }

    private StateTable Compile(EquationInput text, float? k)
    {
        HashSet<int>? ids = chosen?.ToHashSet();
        IEnumerable<double> marks = Enumerable.Range(0, Target.Size).Select(id => ids!.Contains(id) ? 1.0 : 0);
        var layout = new NeuronLayout(Network.Dt);
        CompiledNeuron compiled = text.Compile(layout, Target.Size, k, ids is null ? 1 : Initializer.List(marks));
        var amounts = new StateTable(this, layout, Target.Own, layout.Variables.Count);
        amounts.Redeclare(layout, compiled);
        return amounts;
    }

    private HostArray<float> MarkChosen()
    {
        var marks = new HostArray<float>(Target.State.Padded);
        foreach (int local in chosen!.Select(Target.Own.Local).Where(local => local >= 0))
        {
            marks.Set(local, 1);
        }

        return marks;
    }
}

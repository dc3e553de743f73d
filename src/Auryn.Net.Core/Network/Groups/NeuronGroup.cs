namespace Auryn.Net;

/// <summary>Neurons that follow one <see cref="INeuronModel"/> and can receive synapses.</summary>
public sealed class NeuronGroup : SpikingGroup
{
    private StateTable? state;
    private HostArray<int>? ids;

    internal NeuronGroup(Network network, string name, int size, INeuronModel model, GroupOptions options)
        : base(network, name, size, options)
    {
        NoiseKey = RandomSource.Key(Key, "step noise");
        Declare(model);
    }

    /// <summary>The neurons' variables.</summary>
    public StateTable State => state!;

    internal NeuronLayout Layout { get; private set; } = null!;

    internal ulong NoiseKey { get; }

    /// <summary>Each local neuron's global id, which keys its random numbers. It is padded like a variable.</summary>
    internal HostArray<int> Ids => ids ??= ListIds();

    /// <summary>The connections onto this group, in the order declared.</summary>
    internal List<SparseConnection> Inputs { get; } = [];

    /// <summary>Those of them whose rows are joined with others.</summary>
    internal JoinedInputs? Joined { get; set; }

    /// <summary>The traces of those connections, presynaptic ones too.</summary>
    internal List<Trace> Traces { get; } = [];

    internal List<Stimulus> Stimuli { get; } = [];

    /// <summary>The probes of this group's variables and of the weights onto it.</summary>
    internal List<Probe> Probes { get; } = [];

    internal override string ModelName => Parameters.NameOf(Model!);

    internal override void Build()
    {
        _ = State.Values;
        _ = Ids;
    }

    /// <summary>The index of a variable that synapses or a stimulus add to.</summary>
    internal int InputOf(string variable)
    {
        int index = State.IndexOf(variable);
        Check.That(
            !State.Expressions.IsParameter(index),
            $"'{variable}' is a parameter, so it takes no input. Declare it as a variable: '{variable} : 1'."
        );
        return index;
    }

    /// <summary>What one step of a current of 1 adds to a variable, if the model says.</summary>
    internal float? CurrentInto(int variable) =>
        State.Expressions.Compiled is { } compiled
            ? compiled.CurrentInto(State.Names[variable])
            : Layout.CurrentToVoltage;

    internal int InputOf(TransmitterType transmitter)
    {
        string variable = transmitter switch
        {
            TransmitterType.Glut or TransmitterType.Ampa => Layout.ExcitatoryInput,
            TransmitterType.Gaba => Layout.InhibitoryInput,
            TransmitterType.Nmda => "g_nmda",
            _ => "mem",
        };
        if (State.Has(variable))
        {
            return State.IndexOf(variable);
        }

        throw new InputException(
            $"The {ModelName} neurons of {this} take no {transmitter.ToString().ToUpperInvariant()}, "
                + $"since they have no variable {variable}. They have: {string.Join(", ", State.Names)}."
        )
        {
            Parameter = "transmitter",
        };
    }

    private protected override bool TrySetForEachNeuron(string name, double value)
    {
        if (Model is not ITextModel text || !text.Given.PerNeuron.Contains(text.Given.Find(name)))
        {
            return false;
        }

        State.Set(name, value);
        return true;
    }

    private protected override void Prepare(object model)
    {
        var layout = new NeuronLayout(Network.Dt);
        CompiledNeuron? compiled = (model as EquationNeuron)?.Prepare(layout, Size);
        if (compiled is null)
        {
            ((INeuronModel)model).Prepare(layout);
            int count = layout.Variables.Count;
            ((INeuronModel)model).Step<ScalarLane, Rehearsal>(new(model, count, count));
        }

        state ??= new(this, layout, Own, layout.Variables.Count);
        state.Redeclare(layout, compiled);
        Layout = layout;

        // Currents depend on the membrane's time constant.
        Stimuli.ForEach(stimulus => stimulus.Replace(stimulus.Model!));
    }

    private HostArray<int> ListIds()
    {
        var listed = new HostArray<int>(State.Padded);
        Span<int> all = listed.Write();
        for (int local = 0; local < Own.Count; local++)
        {
            all[local] = Own.Global(local);
        }

        return listed;
    }
}

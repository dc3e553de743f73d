using System.Numerics.Tensors;

namespace Auryn.Net;

/// <summary>
/// The variables of a group's neurons, or of a connection's postsynaptic model, by name and global id. A rank
/// holds those of its own neurons. Only <see cref="Gather"/> involves other ranks.
/// </summary>
public sealed class StateTable
{
    /// <summary>Kernels work on whole blocks of this many neurons, so each variable is padded to them.</summary>
    internal const int Block = 128;

    /// <summary>The floats that stand for one shared variable: a whole vector of copies.</summary>
    internal const int SharedWidth = 16;

    private readonly NetworkPart owner;
    private readonly Partition neurons;
    private readonly List<Action> deferred = [];
    private StateLayout layout;
    private HostArray<float>? values;

    internal StateTable(NetworkPart owner, StateLayout layout, Partition neurons, int perNeuron)
    {
        this.owner = owner;
        this.layout = layout;
        this.neurons = neurons;
        PerNeuron = perNeuron;
        Names = [.. layout.Variables.Select(variable => variable.Name)];
        Stride = StrideFor(neurons.Count);
        Expressions = new(this, neurons);
    }

    /// <summary>The names of the variables.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>
    /// The variables below this index have a value per neuron, <see cref="Stride"/> apart. The shared ones follow.
    /// </summary>
    internal int PerNeuron { get; }

    internal int Stride { get; private set; }

    /// <summary>A variable's floats with their padding: the stride, unless other tables lie between.</summary>
    internal int Padded => StrideFor(neurons.Count);

    /// <summary>The named variables, and those that are derived from parameters.</summary>
    internal int StoredVariables => Names.Count + Expressions.DerivedColumns;

    internal TableExpressions Expressions { get; }

    internal NetworkPart Owner => owner;

    internal StateLayout Layout => layout;

    /// <summary>
    /// All variables. They are allocated at first use, so that a model too large can be refused first.
    /// </summary>
    internal HostArray<float> Values => values ?? Allocate();

    /// <summary>
    /// One neuron's variable. For a neuron of another rank it reads as NaN, and setting it does nothing.
    /// </summary>
    public float this[string variable, int neuron]
    {
        get
        {
            long position = PositionOf(variable, neuron);
            return position >= 0 ? Values.Get(position) : float.NaN;
        }
        set
        {
            RequirePerNeuron(IndexOf(variable));
            Check.Finite(value, variable);
            Expressions.NoteChangeOf(IndexOf(variable));
            long position = PositionOf(variable, neuron);
            if (position >= 0)
            {
                Values.Set(position, value);
            }
        }
    }

    /// <summary>
    /// Sets a variable of all neurons. A distribution gives each the same value on any number of ranks.
    /// </summary>
    public void Set(string variable, Initializer value)
    {
        int index = IndexOf(variable);
        Initializer bound = Expressions.Bind(variable, value);
        if (bound.Value is null)
        {
            RequirePerNeuron(index);
        }

        long clock = owner.Network.Clock;
        deferred.Add(() => Fill(index, bound, clock));
        if (values is not null)
        {
            CatchUp();
        }
    }

    /// <summary>Collective: a variable of the neurons of all ranks, by id.</summary>
    public float[] Gather(string variable)
    {
        IEnumerable<int> ids = Enumerable.Range(0, neurons.Count).Select(neurons.Global);
        NeuronValue[] own = [.. ids.Select(id => new NeuronValue(id, this[variable, id]))];
        float[] all = new float[neurons.Size];
        foreach (NeuronValue neuron in owner.Network.Ranks.Gather<NeuronValue>(own).SelectMany(rank => rank))
        {
            all[neuron.Id] = neuron.Value;
        }

        return all;
    }

    // One more cache line keeps the variables of a neuron from sharing a cache set.
    internal static int StrideFor(int count) => checked(((count + Block - 1) / Block * Block) + 16);

    internal int IndexOf(string variable)
    {
        if (!Has(variable))
        {
            throw Check.Unknown("variable", variable, Names);
        }

        return layout.IndexOf(variable);
    }

    internal bool Has(string variable) => layout.IndexOf(variable) >= 0;

    internal long StartOf(int index) =>
        ((long)Math.Min(index, PerNeuron) * Stride) + (Math.Max(0, index - PerNeuron) * SharedWidth);

    /// <summary>The number of floats that hold a variable, without padding.</summary>
    internal int CountOf(int index) => index < PerNeuron ? neurons.Count : SharedWidth;

    /// <summary>Where a neuron's variable is in <see cref="Values"/>, or -1.</summary>
    internal long PositionOf(string variable, int neuron)
    {
        int index = IndexOf(variable);
        int local = neurons.Local(Check.Index(neuron, neurons.Size));
        if (local < 0)
        {
            return -1;
        }

        return StartOf(index) + (index < PerNeuron ? local : 0);
    }

    /// <summary>
    /// Makes variables start from the values of a model whose parameters have changed, if they have not started yet.
    /// </summary>
    internal void Redeclare(StateLayout changed, CompiledNeuron? compiled = null)
    {
        Check.That(
            changed.Variables.Select(variable => variable.Name).SequenceEqual(Names),
            "A model must declare the same variables for any parameters."
        );
        if (compiled is not null)
        {
            Expressions.Use(compiled, isAllocated: values is not null);
        }

        layout = changed;
    }

    /// <summary>Moves a table without shared variables to memory in which they lie further apart.</summary>
    internal void MoveTo(HostArray<float> memory, int stride)
    {
        for (long variable = 0; variable < StoredVariables; variable++)
        {
            Values.Read(variable * Stride, Padded).CopyTo(memory.Write(variable * stride, Padded));
        }

        values = memory;
        Stride = stride;
        owner.Network.Changed();
    }

    internal void RequireFinite()
    {
        for (int index = 0; index < PerNeuron; index++)
        {
            if (neurons.Count > 0 && !TensorPrimitives.IsFiniteAll(Values.Read(StartOf(index), neurons.Count)))
            {
                throw NotFinite(index, owner.Network.Clock);
            }
        }
    }

    /// <summary>The error for a variable that has become NaN or infinite.</summary>
    internal SpikeNetException NotFinite(int index, long step)
    {
        string time = FormattableString.Invariant($"{step * owner.Network.Dt:G9}");
        string remedy = Expressions.Compiled is null ? "or make dt smaller" : "make dt smaller, or try another method";
        return new(
            $"The variable {Names[index]} of {owner} has become NaN or infinite by {time} s. "
                + $"Check its weights and parameters, {remedy}."
        );
    }

    private void RequirePerNeuron(int index) =>
        Check.That(
            index < PerNeuron,
            $"The matrix type shares '{Names[index]}' between all targets, so it takes one constant. "
                + "Use an INDIVIDUAL_PSM or INDIVIDUALG type for a value per target."
        );

    private HostArray<float> Allocate()
    {
        values = new(StartOf(Names.Count) + ((long)Expressions.DerivedColumns * Stride));
        for (int index = 0; index < Names.Count; index++)
        {
            values
                .Write(StartOf(index), (int)(StartOf(index + 1) - StartOf(index)))
                .Fill(layout.Variables[index].Initial);
        }

        foreach ((string variable, Initializer first) in Expressions.Compiled?.Equations.Starts ?? [])
        {
            Fill(IndexOf(variable), Expressions.Bind(variable, first), clock: 0);
        }

        CatchUp();
        return values;
    }

    private void Fill(int index, Initializer value, long clock)
    {
        ulong key = RandomSource.At(RandomSource.Key(owner.Key, Names[index]), (ulong)clock);
        Expressions.NoteChangeOf(index);
        Span<float> all = Values.Write(StartOf(index), CountOf(index));
        for (int local = 0; local < all.Length; local++)
        {
            all[local] = value.Value ?? value.Draw(key, (ulong)neurons.Global(local));
        }
    }

    private void CatchUp()
    {
        Action[] actions = [.. deferred];
        deferred.Clear();
        Array.ForEach(actions, action => action());
    }

    private readonly record struct NeuronValue(int Id, float Value);
}

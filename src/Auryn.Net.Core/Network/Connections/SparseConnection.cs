namespace Auryn.Net;

/// <summary>
/// The synapses from one group onto another, in any <see cref="MatrixType"/>. A rank holds those onto its own
/// neurons. Members that are not marked collective change or read this rank's synapses, and wait for no other rank.
/// </summary>
public sealed class SparseConnection : NetworkPart
{
    private readonly int inputVariable;
    private bool learning = true;

    internal SparseConnection(string name, SpikingGroup source, NeuronGroup target, ConnectionOptions options)
        : base(target.Network, "connection", name, target.Network.ConnectionIndex)
    {
        Source = source;
        Target = target;
        Location = options.Location ?? Network.Location;
        Check.That(
            Enum.IsDefined(options.Matrix),
            $"{options.Matrix} is no matrix type. Use one of the named values of MatrixType."
        );
        Check.That(
            options.Transmitter == default || (options.Postsynaptic is null && options.TargetVariable is null),
            "A postsynaptic model or a target variable takes the place of the transmitter. Name only one of them."
        );
        if (options.Postsynaptic is { } model)
        {
            Check.That(
                options.TargetVariable is null,
                "A postsynaptic model takes the weights, so the connection cannot also name a target variable."
            );
            Postsynaptic = new(this, model, options.Matrix.SharesPostsynapticVariables());
        }
        else
        {
            inputVariable = options.TargetVariable is { } variable
                ? target.InputOf(variable)
                : target.InputOf(options.Transmitter);
        }

        Check.That(options.Rule is not null || options.Signals.Count == 0, "Signals need a rule that reads them.");
        options = options with
        {
            Weight = options.Weight.ForSynapses(Network.Dt),
            Delay = options.Delay?.ForSynapses(Network.Dt),
        };
        Delays = new(this, options);
        if (options.Rule is { } rule)
        {
            Plasticity = new(this, options.Signals);
            Declare(rule);
        }

        Store = new(this, options, Plasticity?.StatesPerSynapse ?? 0);
    }

    /// <summary>The presynaptic group.</summary>
    public SpikingGroup Source { get; }

    /// <summary>The postsynaptic group.</summary>
    public NeuronGroup Target { get; }

    /// <summary>
    /// The synapses, to read and edit: Brian's <c>W</c>. If the storage is <see cref="MatrixType.Auto"/>, asking
    /// for them makes it a <see cref="SimpleMatrix"/> even where a bitmask would be faster. Ask again after resuming a
    /// checkpoint.
    /// </summary>
    public SynapticMatrix Matrix => Store.Public;

    /// <summary>The variables of the postsynaptic model.</summary>
    public StateTable PostsynapticState =>
        Postsynaptic?.State ?? throw new InputException($"{this} has no postsynaptic model. Name one in its options.");

    /// <summary>Whether the rule changes the synapses. While it is off they only transmit, and traces go on.</summary>
    public bool Learning
    {
        get => learning;
        set
        {
            if (learning && !value && Plasticity is { SlowInterval: > 0 })
            {
                // A slow rule changes whole vectors, and static dense rows are added without a mask.
                Store.Edit(matrix => (matrix as DenseMatrix)?.ZeroAbsent());
            }

            learning = value;
            Network.Changed();
        }
    }

    internal ConnectionDelays Delays { get; }

    /// <summary>The shortest delay.</summary>
    internal int DelaySteps => Delays.Range.Shortest;

    /// <summary>The synapses as kernels for one delay see them: with several, a source has a row for each.</summary>
    internal ConnectionMatrix Rows => Delays.Feed?.Rows ?? Store.Matrix;

    /// <summary>The <see cref="Rows"/> that spikes reach.</summary>
    internal SpikeFeed Arrivals => Delays.Feed?.Arrivals ?? new(Source.History, DelaySteps);

    internal MemoryLocation Location { get; }

    internal SynapseStore Store { get; }

    internal Plasticity? Plasticity { get; }

    internal PostsynapticStage? Postsynaptic { get; }

    internal bool IsLearning => learning && Plasticity is { ChangesWeights: true };

    /// <summary>The table and the variable that the weights add to.</summary>
    internal TableVariable Input => new(Postsynaptic?.State ?? Target.State, inputVariable);

    internal override string Structure =>
        $"from '{Source.Name}' onto {Input.Table.Names[inputVariable]} of '{Target.Name}' after {Delays.Declared}, "
        + $"rule {(Model is null ? "Static" : Parameters.NameOf(Model))}"
        + Plasticity?.Signals.Structure
        + (Postsynaptic is null ? "" : $", {Postsynaptic.Structure}");

    /// <summary>
    /// Sets the weights of all existing synapses, or of a block, to a number or to draws from a distribution.
    /// </summary>
    public void SetWeights(Initializer weight, Range? pre = null, Range? post = null)
    {
        weight = weight.ForSynapses(Network.Dt);
        if (weight.Value is float value)
        {
            Change(_ => value, pre, post);
            return;
        }

        (IdRange pres, IdRange posts) = Block(pre, post);
        ulong key = RandomSource.At(RandomSource.Key(Key, "new weights"), (ulong)Network.Clock);
        Store.RequireIndividualWeights("weights from a distribution");
        Store.Edit(matrix => matrix.Draw(weight, key, pres, posts));
    }

    /// <summary>Multiplies all weights, or those of a block.</summary>
    public void ScaleWeights(float factor, Range? pre = null, Range? post = null)
    {
        Check.Finite(factor);
        Change(weight => weight * factor, pre, post);
    }

    /// <summary>Limits all weights to a range.</summary>
    public void ClipWeights(float min, float max)
    {
        Check.Ordered(min, max);
        Change(weight => Math.Clamp(weight, min, max), null, null);
    }

    /// <summary>
    /// Stores the patterns of a pat file in the existing synapses. Each synapse between two members becomes
    /// <c>max(w_min, w + gamma * strength)</c>, with the target's gamma.
    /// </summary>
    public void LoadPatterns(string file, double strength, PatternOptions? options = null)
    {
        options ??= new();
        Check.Finite(strength);
        Check.NotNegative(options.Count ?? 0, "n");
        Store.RequireIndividualWeights("patterns");
        PatternMember[][] pre = Network.ReadPatterns(file, Source.Size);
        PatternMember[][] post =
            options.PostFile is null && Source.Size == Target.Size
                ? pre
                : Network.ReadPatterns(options.PostFile ?? file, Target.Size);
        var overlay = new PatternOverlay(
            pre,
            post,
            (float)strength,
            options.Count,
            options.Overwrite,
            options.ChainMode,
            options.IgnoreGamma,
            Plasticity?.Layout.MinWeight ?? 0
        );
        Store.Edit(matrix => matrix.Transform(overlay.Touches, overlay.Apply));
    }

    /// <summary>
    /// Collective: the statistics of the weights, or of another state, on all ranks. They are the same on any number of
    /// ranks.
    /// </summary>
    public Statistics GetStatistics(int state = 0)
    {
        ConnectionMatrix matrix = Store.BuildTogether();
        Tally own = matrix.TallyState(Check.Index(state, Math.Max(1, matrix.States.Length)));
        Tally all = new();
        Communicator.Messages ranks = Network.Ranks.Exchange(Collective.Statistics, Tally.AsWords(ref own));
        for (int rank = 0; rank < Network.Ranks.Size; rank++)
        {
            all.Add(ranks[rank]);
        }

        return all.ToStatistics();
    }

    /// <summary>
    /// The delays in seconds of this rank's synapses from a neuron, in the order of <see cref="SynapticMatrix.Row"/>.
    /// </summary>
    public float[] GetDelays(int pre)
    {
        MatrixRow row = Store.Matrix.Row(pre);
        Func<int, float> delayOf = Delays.SecondsInRow(pre);
        List<float> delays = [];
        while (row.MoveNext())
        {
            delays.Add(delayOf(row.Slot));
        }

        return [.. delays];
    }

    /// <summary>Collective: the ids of the targets onto which this connection has no synapse, ascending.</summary>
    public int[] FindTargetsWithoutInput()
    {
        long[] inputCounts = Store.BuildTogether().CountInputs();
        IEnumerable<int> emptyColumns = Enumerable.Range(0, Target.Own.Count).Where(column => inputCounts[column] == 0);
        int[] own = [.. emptyColumns.Select(Target.Own.Global)];
        return [.. Network.Ranks.Gather<int>(own).SelectMany(rank => rank).Order()];
    }

    /// <summary>
    /// Collective: writes the weights into the output folder, so that <c>ee.wmat</c> becomes <c>ee.0.wmat</c>,
    /// <c>ee.1.wmat</c> and so on. Further states go to <c>ee.state1.wmat</c> and so on, a rule's variable
    /// <c>z</c> to <c>ee+z.wmat</c>, and delays of the connection's own to <c>ee.delay.wmat</c>. They are loaded with
    /// the weights.
    /// </summary>
    /// <param name="file">The name, without a rank.</param>
    /// <param name="whole">Whether rank 0 writes one file of that very name, in place of a file per rank.</param>
    public void Save(string file, bool whole = false)
    {
        ConnectionMatrix matrix = Store.BuildTogether();
        List<StateShape> unstarted =
            Plasticity is { HasStarted: false } && !Store.HasStoredStates ? Plasticity.Layout.States : [];
        var saver = new WeightSaver(matrix, Name, Network.Ranks, whole)
        {
            Delays = Delays.AreOwn ? Delays : null,
            UnstartedStates = unstarted,
            StateNames = Plasticity?.Layout.StateNames ?? [],
        };
        saver.Save(Network.OutputPath(file));
        if (!whole && File.Exists(Network.OutputPath(file)))
        {
            Network.Log.Warn(
                $"{Network.OutputPath(file)} now names both an older file and the set just saved. "
                    + $"Move the file, or load the set as '{RankFiles.SetNameOf(file)}'."
            );
        }

        Network.Outputs.RemoveAll(output => output.File == file);
        Network.Outputs.Add(new("wmat", file, !whole, Name));
    }

    /// <summary>Sends changes made on the host to the GPU now. Without it they go before the next step.</summary>
    public void Push() => OnDevice(copy => copy.Push());

    /// <summary>Fetches the synapses from the GPU now. Without it they come when they are read.</summary>
    public void Pull() => OnDevice(copy => copy.SyncHost(toChange: false));

    /// <summary>Collective: makes the connection ready to run.</summary>
    internal void Build()
    {
        Store.Finish();
        _ = Postsynaptic?.State.Values;
        if (Plasticity is { HasStarted: false })
        {
            Plasticity.Start();
            if (!Store.HasStoredStates)
            {
                Plasticity.StartStates(Store.Matrix.States);
            }
        }
    }

    private protected override void Prepare(object model) => Plasticity!.Prepare((ILearningRule)model);

    private (IdRange Pres, IdRange Posts) Block(Range? pre, Range? post) =>
        (IdRange.Of(pre, Source.Size), IdRange.Of(post, Target.Size));

    private void Change(Func<float, float> change, Range? pre, Range? post)
    {
        (IdRange pres, IdRange posts) = Block(pre, post);
        if (pres.Length < Source.Size || posts.Length < Target.Size)
        {
            Store.RequireIndividualWeights("other weights in a block");
        }

        Store.Edit(matrix =>
        {
            if (matrix.HasSharedWeight)
            {
                matrix.SharedWeight = change(matrix.SharedWeight);
            }
            else
            {
                matrix.Transform(pres.Contains, (_, target, weight) =>
                    posts.Contains(target) ? change(weight) : weight
                );
            }
        });
    }

    private void OnDevice(Action<IDeviceCopy> action)
    {
        IEnumerable<HostArray?> arrays = Store.Matrix.Arrays.Append(Postsynaptic?.State.Values);
        foreach (IDeviceCopy copy in arrays.Select(array => array?.Device).OfType<IDeviceCopy>())
        {
            action(copy);
        }
    }
}

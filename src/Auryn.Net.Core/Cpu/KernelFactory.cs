namespace Auryn.Net;

/// <summary>
/// Instantiates each kernel for its lane, model and index types, so that the compiler inlines them all.
/// </summary>
internal sealed class KernelFactory(int vectorBits)
{
    /// <summary>So many rows lie outside the cache, and a step brings spikes enough to fetch them ahead.</summary>
    private const int ManyRows = 1 << 17;
    private const long ShortRow = 64;

    private readonly Type lane = vectorBits switch
    {
        512 => typeof(Lane512),
        256 => typeof(Lane256),
        128 => typeof(Lane128),
        _ => typeof(ScalarLane),
    };

    /// <summary>
    /// The lane for one synapse at a time. Even then a vector is better: it selects without a branch.
    /// </summary>
    private readonly Type singleLane = vectorBits > 32 ? typeof(Lane128) : typeof(ScalarLane);

    /// <summary>These may hold pending updates, so they outlast changes to other parts of the network.</summary>
    private readonly Dictionary<SparseConnection, LearningKernel> learners = [];

    private readonly GeneratedLoops loops = new(vectorBits);

    public Kernel Neurons(NeuronGroup group)
    {
        // A user's model may read what changes while it runs, such as a static field, so it is called, not traced.
        Type model = group.Model!.GetType();
        CompiledNeuron? compiled = group.State.Expressions.Compiled;
        if (compiled is null && (model.Assembly != typeof(INeuronModel).Assembly || vectorBits < 128))
        {
            return Create<Kernel>(typeof(NeuronKernel<,>), [lane, model], group);
        }

        LaneProgram program = compiled?.Program ?? NeuronPorts.Trace((INeuronModel)group.Model);
        var generated = new GeneratedStep(program, group.State, group, group.NoiseKey, loops);
        return new GeneratedNeuronKernel(group, generated, loops.Width);
    }

    public Kernel Postsynaptic(SparseConnection connection) =>
        Create<Kernel>(typeof(PostsynapticKernel<,>), [lane, connection.Postsynaptic!.Model.GetType()], connection);

    public Kernel Stimulus(Stimulus stimulus)
    {
        Kernel add = Create<Kernel>(typeof(StimulusKernel<>), [lane], stimulus);
        if (stimulus.Amounts is not { Expressions.Compiled: { } compiled } table)
        {
            return add;
        }

        var amounts = new GeneratedStep(compiled.Program, table, stimulus.Target, stimulus.Key, loops);
        return new EquationStimulusKernel(stimulus, amounts, add);
    }

    public Kernel Trace(Trace trace) => Create<Kernel>(typeof(TraceKernel<>), [lane], trace);

    public ConnectionKernels Connection(SparseConnection connection)
    {
        var kernels = new ConnectionKernels();
        if (connection.Plasticity is not { } plasticity)
        {
            kernels.Arrivals.Add(connection.Delays.AreSeveral ? DelayedDelivery(connection) : Delivery(connection));
            return kernels;
        }

        LearningKernel? learner = Learner(connection);
        Kernel? sources =
            plasticity.Has(RuleEvent.Gain) || plasticity.Has(RuleEvent.AfterArrival)
                ? Create<Kernel>(typeof(SourceKernel<>), [plasticity.Rule.GetType()], connection)
                : null;
        ISpikeGains? gains = plasticity.Has(RuleEvent.Gain) ? (ISpikeGains)sources! : null;
        learner?.Gains = gains;
        kernels.Arrivals.AddRange(Copies(connection, RuleEvent.Arrival, RuleEvent.Transmit));
        kernels.Arrivals.Add(learner ?? WithGains(Delivery(connection), gains));
        kernels.Learning.AddRange(AfterArrivals(connection, learner, sources).OfType<Kernel>());
        if (connection.IsLearning && plasticity.Has(RuleEvent.OnInterval))
        {
            Type[] types = [lane, plasticity.Rule.GetType(), IndexOf(connection.Store.Matrix)];
            kernels.Intervals.Add(Create<Kernel>(typeof(IntervalKernel<,,>), types, connection, learner!));
        }

        return kernels;
    }

    private static Type IndexOf(ConnectionMatrix matrix) =>
        matrix is SparseMatrix { Narrow: null } ? typeof(uint) : typeof(ushort);

    private static bool HasShortRows(SimpleMatrix matrix) =>
        matrix.Packed is not null || (matrix.RowCount >= ManyRows && matrix.SynapseCount < ShortRow * matrix.RowCount);

    private static Kernel WithGains(StaticKernel delivery, ISpikeGains? gains) =>
        gains is null ? delivery : new ShortTermKernel(gains, delivery);

    private static Kernel DelayedDelivery(SparseConnection connection) =>
        Create<Kernel>(typeof(DelayKernel<>), [IndexOf(connection.Store.Matrix)], connection);

    private static IEnumerable<Kernel> Copies(SparseConnection connection, params RuleEvent[] readers) =>
        connection.Plasticity!.CopiesFor(readers).Select(copy => new TargetCopyKernel(connection.Target, copy));

    private static TKernel Create<TKernel>(Type kernel, Type[] types, params object[] arguments) =>
        (TKernel)Activator.CreateInstance(kernel.MakeGenericType(types), arguments)!;

    /// <summary>The events that follow the arrivals, in their order, with null for those that the rule lacks.</summary>
    private Kernel?[] AfterArrivals(SparseConnection connection, LearningKernel? learner, Kernel? sources)
    {
        Plasticity plasticity = connection.Plasticity!;
        Type rule = plasticity.Rule.GetType();
        return
        [
            .. Copies(connection, RuleEvent.PostSpike, RuleEvent.AfterPostSpike, RuleEvent.Step, RuleEvent.OnInterval),
            plasticity.UpdatesColumns ? learner!.ColumnStage : null,
            plasticity.Has(RuleEvent.AfterArrival) ? sources : null,
            learner?.AfterSourcesStage,
            plasticity.Has(RuleEvent.AfterPostSpike)
                ? Create<Kernel>(typeof(TargetSpikeKernel<>), [rule], connection)
                : null,
            plasticity.Has(RuleEvent.Step)
                ? Create<Kernel>(typeof(TargetStepKernel<,>), [lane, rule], connection)
                : null,
        ];
    }

    private StaticKernel Delivery(SparseConnection connection) =>
        connection.Store.Matrix switch
        {
            BitmaskMatrix => Create<StaticKernel>(typeof(BitmaskKernel<>), [lane], connection),
            DenseMatrix => Create<StaticKernel>(typeof(DenseKernel<>), [lane], connection),
            SimpleMatrix matrix when HasShortRows(matrix) && !connection.Delays.AreSeveral => Create<StaticKernel>(
                typeof(ShortRowKernel<>),
                [IndexOf(matrix)],
                connection
            ),
            var matrix => Create<StaticKernel>(typeof(SparseKernel<>), [IndexOf(matrix)], connection),
        };

    /// <summary>The kernel that runs a rule at each synapse, unless they only transmit their weights.</summary>
    private LearningKernel? Learner(SparseConnection connection)
    {
        if (learners.TryGetValue(connection, out LearningKernel? kept))
        {
            if (kept.IsCurrent(connection))
            {
                return kept;
            }

            kept.Retire();
            learners.Remove(connection);
        }

        if (connection.Plasticity!.RuleAtSynapses?.GetType() is not { } rule)
        {
            return null;
        }

        ConnectionMatrix matrix = connection.Rows;
        Type index = IndexOf(matrix);
        learners[connection] = matrix switch
        {
            DenseMatrix => Create<LearningKernel>(
                typeof(DenseLearningKernel<,,>),
                [lane, singleLane, rule],
                connection
            ),
            not RowsByDelay
                when DeferredLearning.Suits(connection.Plasticity, matrix.Type, matrix.RowCount, matrix.SynapseCount) =>
                Create<LearningKernel>(typeof(DeferredLearningKernel<,,>), [lane, rule, index], connection),
            _ => Create<LearningKernel>(typeof(ColumnLearningKernel<,,,>), [lane, singleLane, rule, index], connection),
        };
        return learners[connection];
    }
}

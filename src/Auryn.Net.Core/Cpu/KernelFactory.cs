namespace Auryn.Net;

/// <summary>
/// Instantiates each kernel for its lane, model and index types, so that the compiler inlines them all.
/// </summary>
internal sealed class KernelFactory(int vectorBits)
{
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

    public Kernel Neurons(NeuronGroup group) =>
        Create<Kernel>(typeof(NeuronKernel<,>), [lane, group.Model!.GetType()], group);

    public Kernel Postsynaptic(SparseConnection connection) =>
        Create<Kernel>(typeof(PostsynapticKernel<,>), [lane, connection.Postsynaptic!.Model.GetType()], connection);

    public Kernel Stimulus(Stimulus stimulus) => Create<Kernel>(typeof(StimulusKernel<>), [lane], stimulus);

    public Kernel Trace(Trace trace) => Create<Kernel>(typeof(TraceKernel<>), [lane], trace);

    public Kernel Synapses(SparseConnection connection)
    {
        ConnectionMatrix matrix = connection.Store.Matrix;
        Type index = matrix is SparseMatrix { Narrow: null } ? typeof(uint) : typeof(ushort);
        if (learners.TryGetValue(connection, out LearningKernel? kept))
        {
            if (kept.IsCurrent(connection))
            {
                return kept;
            }

            kept.Retire();
            learners.Remove(connection);
        }

        if (connection.IsLearning)
        {
            Type rule = connection.Model!.GetType();
            learners[connection] = matrix switch
            {
                DenseMatrix => Create<LearningKernel>(
                    typeof(DenseLearningKernel<,,>),
                    [lane, singleLane, rule],
                    connection
                ),
                _ when DeferredLearning.Suits(matrix.Type, matrix.RowCount, matrix.SynapseCount) =>
                    Create<LearningKernel>(typeof(DeferredLearningKernel<,,>), [lane, rule, index], connection),
                _ => Create<LearningKernel>(
                    typeof(ColumnLearningKernel<,,,>),
                    [lane, singleLane, rule, index],
                    connection
                ),
            };
            return learners[connection];
        }

        StaticKernel delivery = matrix switch
        {
            BitmaskMatrix => Create<StaticKernel>(typeof(BitmaskKernel<>), [lane], connection),
            DenseMatrix => Create<StaticKernel>(typeof(DenseKernel<>), [lane], connection),
            _ => Create<StaticKernel>(typeof(SparseKernel<>), [index], connection),
        };
        return connection.Model is Stp ? new ShortTermKernel(connection, delivery) : delivery;
    }

    private static TKernel Create<TKernel>(Type kernel, Type[] types, object part) =>
        (TKernel)Activator.CreateInstance(kernel.MakeGenericType(types), part)!;
}

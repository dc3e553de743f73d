namespace Auryn.Net;

/// <summary>How a connection stores its synapses. All types that can hold a network give the same spikes.</summary>
public enum MatrixType
{
    /// <summary>The fastest storage for the connection's density, weights and rule.</summary>
    Auto,

    /// <summary>
    /// Auryn's compressed rows, a <see cref="Net.SimpleMatrix"/>. It keeps one weight while all are equal.
    /// </summary>
    SimpleMatrix,

    /// <summary>Compressed rows with several states per synapse, a <see cref="Net.ComplexMatrix"/>.</summary>
    ComplexMatrix,

    /// <summary>GeNN's SPARSE_GLOBALG: a <see cref="RaggedMatrix"/> with one weight.</summary>
    SparseGlobalG,

    /// <summary>As <see cref="SparseGlobalG"/>, with postsynaptic variables per target.</summary>
    SparseGlobalGIndividualPsm,

    /// <summary>GeNN's SPARSE_INDIVIDUALG: a <see cref="RaggedMatrix"/> with a weight per synapse.</summary>
    SparseIndividualG,

    /// <summary>GeNN's DENSE_GLOBALG: all to all with one weight, which takes no memory.</summary>
    DenseGlobalG,

    /// <summary>As <see cref="DenseGlobalG"/>, with postsynaptic variables per target.</summary>
    DenseGlobalGIndividualPsm,

    /// <summary>GeNN's DENSE_INDIVIDUALG: a <see cref="DenseMatrix"/> with a weight per pair.</summary>
    DenseIndividualG,

    /// <summary>GeNN's BITMASK_GLOBALG: a <see cref="BitmaskMatrix"/>.</summary>
    BitmaskGlobalG,

    /// <summary>As <see cref="BitmaskGlobalG"/>, with postsynaptic variables per target.</summary>
    BitmaskGlobalGIndividualPsm,

    /// <summary>
    /// Brian's dense kind: a <see cref="ConstructionMatrix"/> until the first run, then a <see cref="DenseMatrix"/>.
    /// </summary>
    Dense,

    /// <summary>
    /// Brian's sparse kind: a <see cref="ConstructionMatrix"/> until the first run, then a
    /// <see cref="Net.SimpleMatrix"/>.
    /// </summary>
    Sparse,

    /// <summary>
    /// Brian's dynamic kind: a <see cref="ConstructionMatrix"/> until the first run, then a
    /// <see cref="DynamicMatrix"/>.
    /// </summary>
    Dynamic,
}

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

/// <summary>The two independent axes of a <see cref="MatrixType"/>, and its name in model files.</summary>
internal static class MatrixTypes
{
    public static string Name(this MatrixType type) =>
        type is >= MatrixType.SparseGlobalG and <= MatrixType.BitmaskGlobalGIndividualPsm
            ? type.ToString()
                .Replace("Global", "_Global")
                .Replace("IndividualPsm", "_Individual_Psm")
                .Replace("IndividualG", "_IndividualG")
                .ToUpperInvariant()
            : type.ToString();

    public static MatrixType Parse(string name)
    {
        MatrixType[] types = Enum.GetValues<MatrixType>();
        foreach (MatrixType type in types.Where(type => type.Name().Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            return type;
        }

        throw name.ToUpperInvariant().Split('_')
            is ["SPARSE" or "DENSE" or "BITMASK", "GLOBAL" or "GLOBALG" or "INDIVIDUAL" or "INDIVIDUALG", ..]
                and [var layout, ..]
            ? new InputException(
                $"{name} is not one of the eight combinations. With {layout}, use {string.Join(" or ", types.Select(Name).Where(known => known.StartsWith(layout + '_', StringComparison.Ordinal)))}."
                    + (layout == "BITMASK" ? " For individual weights, use SPARSE_INDIVIDUALG." : "")
            )
            : Check.Unknown("matrix type", name, types.Select(Name));
    }

    public static bool IsRagged(this MatrixType type) =>
        type is >= MatrixType.SparseGlobalG and <= MatrixType.SparseIndividualG;

    public static bool IsDense(this MatrixType type) =>
        type is (>= MatrixType.DenseGlobalG and <= MatrixType.DenseIndividualG) or MatrixType.Dense;

    public static bool IsBitmask(this MatrixType type) =>
        type is MatrixType.BitmaskGlobalG or MatrixType.BitmaskGlobalGIndividualPsm;

    public static bool StartsInConstruction(this MatrixType type) =>
        type is MatrixType.Dense or MatrixType.Sparse or MatrixType.Dynamic;

    public static bool SharesPostsynapticVariables(this MatrixType type) =>
        type is MatrixType.SparseGlobalG or MatrixType.DenseGlobalG or MatrixType.BitmaskGlobalG;

    public static bool IsGlobal(this MatrixType type) =>
        type.SharesPostsynapticVariables()
        || type
            is MatrixType.SparseGlobalGIndividualPsm
                or MatrixType.DenseGlobalGIndividualPsm
                or MatrixType.BitmaskGlobalGIndividualPsm;

    /// <summary>Refuses a GLOBAL type for something that needs a weight per synapse.</summary>
    public static void RequireIndividualWeights(this MatrixType type, string purpose)
    {
        if (type.IsGlobal())
        {
            throw new InputException(
                $"{type.Name()} keeps one weight for all synapses, so it cannot take {purpose}. Use {(type.IsDense() ? MatrixType.DenseIndividualG : MatrixType.SparseIndividualG).Name()}."
            );
        }
    }
}

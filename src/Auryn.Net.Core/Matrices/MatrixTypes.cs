namespace Auryn.Net;

/// <summary>The two independent axes of a <see cref="MatrixType"/>, and its name in model files.</summary>
internal static class MatrixTypes
{
    public static string Name(this MatrixType type)
    {
        string name = type.ToString();
        bool isGenns = type is >= MatrixType.SparseGlobalG and <= MatrixType.BitmaskGlobalGIndividualPsm;
        if (!isGenns)
        {
            return name;
        }

        return name.Replace("Global", "_Global")
            .Replace("IndividualPsm", "_Individual_Psm")
            .Replace("IndividualG", "_IndividualG")
            .ToUpperInvariant();
    }

    public static MatrixType Parse(string name)
    {
        MatrixType[] types = Enum.GetValues<MatrixType>();
        foreach (MatrixType type in types.Where(type => type.Name().Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            return type;
        }

        string[] words = name.ToUpperInvariant().Split('_');
        bool isCombination =
            words is ["SPARSE" or "DENSE" or "BITMASK", "GLOBAL" or "GLOBALG" or "INDIVIDUAL" or "INDIVIDUALG", ..];
        if (!isCombination)
        {
            throw Check.Unknown("matrix type", name, types.Select(Name));
        }

        string layout = words[0];
        IEnumerable<string> withLayout = types
            .Select(Name)
            .Where(known => known.StartsWith(layout + '_', StringComparison.Ordinal));
        string choices = string.Join(" or ", withLayout);
        string advice = layout == "BITMASK" ? " For individual weights, use SPARSE_INDIVIDUALG." : "";
        throw new InputException($"{name} is not one of the eight combinations. With {layout}, use {choices}.{advice}");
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
            MatrixType instead = type.IsDense() ? MatrixType.DenseIndividualG : MatrixType.SparseIndividualG;
            throw new InputException(
                $"{type.Name()} keeps one weight for all synapses, so it cannot take {purpose}. Use {instead.Name()}."
            );
        }
    }
}

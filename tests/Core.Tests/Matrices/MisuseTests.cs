using SpikeNet.Examples;
using static Auryn.Net.MatrixType;

namespace SpikeNet.Tests.Matrices;

/// <summary>Each error says what to do instead.</summary>
public sealed class MisuseTests : MatrixTest
{
    [Fact]
    public void APushMustComeInOrderAndFit()
    {
        var matrix = new SimpleMatrix(3, 3, 2);
        matrix.Push(1, 1, 1);

        AssertRefused("Push row by row", () => matrix.Push(1, 0, 1));
        AssertRefused("'post' must be from 0 to 2", () => matrix.Push(2, 3, 1));
        AssertRefused("must be a finite number", () => matrix.Push(2, 2, float.NaN));
        matrix.Push(2, 2, 1);
        AssertRefused("Reserve more capacity", () => matrix.Push(2, 2, 1));
        Assert.Equal(2, matrix.Count);
    }

    [Fact]
    public void OnlyTheEightCombinationsHaveNames()
    {
        Assert.Equal(AllTypes, AllTypes.Select(type => MatrixTypes.Parse(type.Name().ToLowerInvariant())));
        Assert.Equal(BitmaskGlobalGIndividualPsm, MatrixTypes.Parse("BITMASK_GLOBALG_INDIVIDUAL_PSM"));
        AssertRefused(
            "BITMASK_INDIVIDUALG is not one of the eight combinations. With BITMASK, use BITMASK_GLOBALG",
            () => MatrixTypes.Parse("BITMASK_INDIVIDUALG")
        );
        AssertRefused("Did you mean 'SPARSE_GLOBALG'", () => MatrixTypes.Parse("SPARS_GLOBALG"));
        AssertNotBuilt("named values", new() { Matrix = (MatrixType)99 });
    }

    [Fact]
    public void GlobalTypesNameTheTypeForIndividualWeights()
    {
        string patterns = Folder.Write("one.pat", "0\n1\n"),
            unequal = Folder.Write("unequal.wmat", Banner + "1 2 2\n1 1 0.5\n1 2 0.25\n");
        foreach (MatrixType type in AllTypes.Except(IndividualTypes))
        {
            string advice = type.IsDense() ? "Use DENSE_INDIVIDUALG" : "Use SPARSE_INDIVIDUALG";
            var options = new ConnectionOptions { Matrix = type, Connectivity = Connectivity.AllToAll };
            AssertNotBuilt(
                advice,
                options with
                {
                    Rule = new Stdp { Eta = 1, WMax = 1 },
                }
            );
            AssertNotBuilt(advice, options with { Weight = Varied });

            using var simulation = new Simulation();
            SparseConnection connection = Built(simulation, options);
            AssertRefused(advice, () => connection.LoadPatterns(patterns, 1));
            AssertRefused(advice, () => connection.SetWeights(Varied));
            AssertRefused(advice, () => connection.ScaleWeights(2, ..3));
            AssertRefused(advice, () => connection.Matrix[0, 0] = 2);

            // On two ranks, each sees only one of the weights.
            foreach (int ranks in (int[])[1, 2])
            {
                AssertRefused(advice, () => Run(ranks, other =>
                    {
                        Wire(other, 1, 2, options with { Connectivity = Connectivity.FromFile(unequal) });
                        return other.Run(0);
                    }));
            }
        }
    }

    [Fact]
    public void DenseGlobalIsAllToAll()
    {
        AssertNotBuilt("Use AllToAll", new() { Matrix = DenseGlobalG });
        AssertNotBuilt(
            "Use SimpleMatrix or a SPARSE type",
            new() { Matrix = DenseGlobalG, Connectivity = Connectivity.FixedNumberPre(40) }
        );
    }

    [Theory]
    [InlineData(BitmaskGlobalG)]
    [InlineData(DenseIndividualG)]
    [InlineData(Dense)]
    [InlineData(Sparse)]
    [InlineData(Dynamic)]
    public void AStorageSaysThatItCannotRepeatAPair(MatrixType type) =>
        AssertNotBuilt(
            "Use SimpleMatrix or a SPARSE type",
            new() { Matrix = type, Connectivity = Connectivity.FixedNumberPost(30) }
        );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ALineAboveItsMaximumIsNamedOnAnyRanks(int ranks)
    {
        var matrix = new SimpleMatrix(40, 50, 3);
        Array.ForEach([0, 1, 2], post => matrix.Push(7, post, 1));
        Connectivity[] longRows =
        [
            new Snippet(row => Array.ForEach(row.IdPre == 7 ? [0, 1, 2] : Array.Empty<int>(), row.AddSynapse)),
            Connectivity.FromFile(Folder.Write("row.wmat", Banner + "40 50 3\n8 1 1\n8 2 1\n8 3 1\n")),
            Connectivity.FromMatrix(matrix),
        ];

        foreach (Connectivity connectivity in longRows)
        {
            AssertNotBuilt(
                "Row 7 has 3 synapses, more than the maximum row length of 2. Raise",
                new()
                {
                    Matrix = SparseGlobalG,
                    Connectivity = connectivity,
                    MaxRowLength = 2,
                },
                ranks
            );
        }

        AssertNotBuilt("Row 0 has 4 synapses", new() { Connectivity = new Ring(4), MaxRowLength = 3 }, ranks);
        AssertNotBuilt(
            "Column 9 has 40 synapses",
            new() { Connectivity = new Snippet(row => row.AddSynapse(9)), MaxColumnLength = 39 },
            ranks
        );
        AssertNotBuilt("'max_row_length' must be 0 or more", new() { Connectivity = new Ring(-1) }, ranks);
    }

    [Fact]
    public void ASnippetMustStayInRangeEndAndRepeatItself()
    {
        int calls = 0;

        AssertNotBuilt("the targets are 0 to 49", new() { Connectivity = new Snippet(row => row.AddSynapse(50)) });
        AssertNotBuilt("Call EndRow", new() { Connectivity = new Snippet(_ => calls++, ends: false) });
        AssertNotBuilt(
            "Keep its state in the row-build state",
            new() { Connectivity = new Snippet(row => Array.ForEach(new int[calls++ % 3], row.AddSynapse)) }
        );
        AssertNotBuilt("groups of one size", new() { Connectivity = Connectivity.OneToOne });
    }

    [Fact]
    public void OptionsThatExcludeEachOtherAreRefused()
    {
        AssertNotBuilt(
            "Use ComplexMatrix",
            new()
            {
                Matrix = Dynamic,
                Rule = new Consolidation { Eta = 1, WMax = 1 },
            }
        );
        AssertNotBuilt("Name only one", new() { Postsynaptic = new ExpCurrent(), Transmitter = TransmitterType.Gaba });
        AssertNotBuilt("Name only one", new() { TargetVariable = "mem", Transmitter = TransmitterType.Gaba });
    }

    [Theory]
    [InlineData(Sparse)]
    [InlineData(Dynamic)]
    public void ARunningSparseMatrixKeepsItsStructure(MatrixType kind)
    {
        using var simulation = new Simulation();
        SynapticMatrix w = Built(simulation, new() { Matrix = kind, Connectivity = new Ring(1) }).Matrix;

        AssertRefused("Use a dense vector or a number", () => w[0, ..] = w[1, ..]);
        AssertRefused("Use a dense vector or a number", () => w[.., 1] = w[.., 2]);
        AssertRefused("row 0 has length 50", () => w[0, ..] = new DenseConnectionVector(1, 2));
        AssertRefused("write W[i, ..]", () => w[0, 1..3] = 1);
        if (kind == Sparse)
        {
            AssertRefused("Use the matrix type Dynamic", () => w[0, 5] = 1);
            AssertRefused("use the matrix type Dynamic", () => w.Remove(0, 1));
        }
    }

    private void AssertNotBuilt(string advice, ConnectionOptions options, int ranks = 1) =>
        AssertRefused(advice, () => Run(ranks, simulation => Built(simulation, options)));
}

namespace SpikeNet.Tests;

/// <summary>Matrices with very many rows of few synapses, as one rank of a large job has them.</summary>
public sealed class PackedRowsTests
{
    [Theory]
    [InlineData(5000, 40, false, null)]
    [InlineData(5000, 40, true, "stp")]
    [InlineData(5000, 40, true, "stdp")]
    [InlineData(1 << 17, 4000, false, null)]
    [InlineData(1 << 17, 20_000, true, null)]
    public void TheyActAsRowsOfAFixedLengthDo(int sources, int inputs, bool drawsWeights, string? rule)
    {
        (float[] Received, (int, int, float)[] Weights, long Events) Run(MatrixType type)
        {
            using var simulation = new Simulation();
            NeuronGroup drive = simulation.AddNeurons("drive", sources, new Poisson { Rate = 300 });
            NeuronGroup cells = simulation.AddNeurons("cells", 30, new Tif());
            var options = new ConnectionOptions
            {
                Connectivity = Connectivity.FixedNumberPre(inputs),
                Weight = drawsWeights ? Initializer.Uniform(0, 0.1) : 0.1,
                TargetVariable = "bg_current",
                Matrix = type,
                Rule = rule switch
                {
                    "stp" => new Stp(),
                    "stdp" => new Stdp { Eta = 1e-3f, WMax = 1 },
                    _ => null,
                },
            };
            SparseConnection connection = simulation.Connect("c", drive, cells, options);
            simulation.Run(4e-3);
            var matrix = (SparseMatrix)connection.Store.Matrix;
            Assert.Equal(type == MatrixType.Auto && sources == 5000, matrix.Packed is not null);
            return (
                cells.State.Gather("bg_current"),
                connection.AllSynapses()[..1200],
                simulation.Network.Workload.Events
            );
        }

        var expected = Run(MatrixType.SparseIndividualG);
        var actual = Run(MatrixType.Auto);
        Assert.DoesNotContain(0, expected.Received);
        Assert.Equal(expected.Received, actual.Received);
        Assert.Equal(expected.Weights, actual.Weights);
        Assert.Equal(expected.Events, actual.Events);
    }

    [Fact]
    public void ARankPaysForTheSourcesThatItHasAndTwoBitsForTheRest()
    {
        const int Sources = 1_000_000;
        using var simulation = new Simulation(new() { Communicator = Communicator.DryRun(3, 10_000) });
        NeuronGroup e = simulation.AddNeurons("e", Sources, new Tif());
        SparseConnection ee = simulation.Connect("ee", e, e, new() { Connectivity = Connectivity.FixedNumberPre(100) });
        Assert.InRange(ee.Matrix.Bytes, Sources / 4, (Sources / 4) + (10_000 * 10) + 100);
    }

    [Fact]
    public void UnpackedRowsLieWhereTheyDid()
    {
        using var simulation = new Simulation();
        NeuronGroup e = simulation.AddNeurons("e", 4096, new Tif());
        var matrix = (SparseMatrix)simulation.Connect("ee", e, e, 1, 1e-4).Store.Matrix;
        RowExtent[] packed = [.. Enumerable.Range(0, e.Size).Select(matrix.Extent)];
        Assert.NotNull(matrix.Packed);

        matrix.Unpack();

        Assert.Equal(packed, Enumerable.Range(0, e.Size).Select(matrix.Extent));
        Assert.Equal(matrix.SynapseCount, packed.Sum(row => row.Length));
    }
}

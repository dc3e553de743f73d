using SpikeNet.Examples;

namespace SpikeNet.Tests.Matrices;

/// <summary>What users of Auryn, GeNN and Brian know from their manuals.</summary>
public sealed class FamiliarUsageTests : MatrixTest
{
    [Fact]
    public void RaggedRowsArePadded()
    {
        using var simulation = new Simulation();
        var synapses = new SimpleMatrix(rows: 2, columns: 3, capacity: 3);
        synapses.Push(0, 1, 0.1f);
        synapses.Push(0, 2, 0.2f);
        synapses.Push(1, 0, 0.3f);

        var ragged = (RaggedMatrix)
            Wire(
                simulation,
                2,
                3,
                new()
                {
                    Matrix = MatrixType.SparseIndividualG,
                    Connectivity = Connectivity.FromMatrix(synapses),
                    MaxRowLength = 2,
                }
            ).Matrix;

        Assert.Equal(2, ragged.MaxRowLength);
        Assert.Equal([1, 2, 0, -1], ragged.ToIndexArray());
        Assert.Equal([2, 1], ragged.RowLengths.ToArray());
        Assert.Equal([0.1f, 0.2f, 0.3f, float.NaN], ragged.ToWeightArray());
    }

    [Theory]
    [InlineData(MatrixType.SparseGlobalG, 1)]
    [InlineData(MatrixType.SparseIndividualG, 3)]
    [InlineData(MatrixType.BitmaskGlobalG, 3)]
    public void RingReachesTheNextNeighbours(MatrixType type, int ranks)
    {
        var synapses = Run(ranks, simulation =>
            Wire(simulation, 10, 10, new() { Matrix = type, Connectivity = new Ring(numNeighbours: 3) }).AllSynapses()
        );

        Assert.Equal(Enumerable.Range(0, 30).Select(n => (n / 3, ((n / 3) + (n % 3) + 1) % 10, 1f)).Order(), synapses);
    }

    [Fact]
    public void FixedProbabilityOfATenthAllowsAutapses()
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 400, new Tif());

        SynapticMatrix w = simulation
            .Connect(
                "w",
                cells,
                cells,
                new() { Matrix = MatrixType.SparseGlobalG, Connectivity = Connectivity.FixedProbability(0.1) }
            )
            .Matrix;

        Assert.InRange(w.Count, 15_500, 16_500);
        Assert.InRange(Enumerable.Range(0, 400).Count(id => w.Contains(id, id)), 20, 60);
    }

    [Fact]
    public void SparseConnectionTakesAWeightASparsenessAndATransmitter()
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 400, new Tif());
        cells.State["mem", 7] = 0;

        SparseConnection connection = simulation.Connect(
            "inhibition",
            cells,
            cells,
            weight: 0.4,
            sparseness: 0.05,
            TransmitterType.Gaba
        );
        simulation.Run(9e-4);

        Assert.InRange(connection.Matrix.Count, 7_600, 8_400);
        Assert.DoesNotContain(connection.AllSynapses(), synapse =>
            synapse.Pre == synapse.Post || synapse.Value != 0.4f
        );
        Assert.Equal(
            ((SparseConnectionVector)connection.Matrix[7, ..]).ToDense().Values.ToArray(),
            cells.State.Gather("g_gaba")
        );
    }

    [Fact]
    public void StateVectorsScaleAddAndSaxpy()
    {
        var w = new ComplexMatrix(rows: 2, columns: 2, capacity: 4);
        w.Push(0, 1, 1);
        w.Push(1, 0, 2);
        w.StateCount = 3;
        StateVector weight = w.GetStateVector(0),
            tagging = w.GetStateVector(1),
            scaffold = w.GetStateVector(2);
        tagging.Fill(4);
        scaffold.CopyFrom(weight);

        w.GetStateVector(2).Scale(0.5f);
        Assert.Equal((0.5f, 1f), (scaffold[0], scaffold[1]));
        w.GetStateVector(1).Add(w.GetStateVector(2));
        Assert.Equal((4.5f, 5f), (tagging[0], tagging[1]));
        weight.Saxpy(2, tagging);
        Assert.Equal((10f, 12f), (w[0, 1], w[1, 0]));
        AssertRefused("states count from 0", () => w.GetStateVector(2).Add(w.GetStateVector(3)));

        tagging.Multiply(weight);
        tagging.Subtract(scaffold);
        tagging.Add(1);
        tagging.Clip(0, 50);
        Assert.Equal(new Statistics(2, 47.75, 2.25, 45.5f, 50), tagging.GetStatistics());
    }

    [Theory]
    [InlineData(MatrixType.Dense, typeof(DenseMatrix), typeof(DenseConnectionVector))]
    [InlineData(MatrixType.Sparse, typeof(SimpleMatrix), typeof(SparseConnectionVector))]
    [InlineData(MatrixType.Dynamic, typeof(DynamicMatrix), typeof(SparseConnectionVector))]
    public void DoublingARowWorksOnEveryKind(MatrixType kind, Type running, Type vector)
    {
        foreach (int ranks in (int[])[1, 3])
        {
            var synapses = Run(ranks, simulation =>
            {
                SparseConnection connection = Wire(
                    simulation,
                    3,
                    4,
                    new() { Matrix = kind, Connectivity = Connectivity.Empty }
                );
                SynapticMatrix W = Assert.IsType<ConstructionMatrix>(connection.Matrix);
                (W[2, 3], W[1, 3], W[1, 0]) = (5, 3, 1);
                W[1, ..] = 2 * W[1, ..];
                simulation.Run(1e-4);

                Assert.IsType(running, connection.Matrix);
                Assert.IsType(vector, 2 * W[1, ..]);
                W[1, ..] = 2 * W[1, ..];
                W.SetRow(1, 2 * W.GetRow(1));
                W[.., 3] = W[.., 3] / 2;
                return connection.AllSynapses();
            });

            Assert.Equal([(1, 0, 8f), (1, 3, 12f), (2, 3, 2.5f)], synapses);
        }
    }

    [Fact]
    public void VectorArithmeticKeepsTheKind()
    {
        ConnectionVector dense = new DenseConnectionVector(1, 2, 3),
            sparse = new SparseConnectionVector(3, [0, 2], [10, 20]);

        Assert.Equal([0f, -2, -6], Assert.IsType<DenseConnectionVector>((1 - dense) * dense).Values.ToArray());
        Assert.Equal([-9f, -17], Assert.IsType<SparseConnectionVector>(dense - sparse).Values.ToArray());
        Assert.Equal([11f, 21], Assert.IsType<SparseConnectionVector>((sparse * 2) + -sparse + 1).Values.ToArray());
    }
}

using static Auryn.Net.MatrixType;

namespace SpikeNet.Tests.Matrices;

public sealed class SparseConnectionTests : MatrixTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BlocksAreSetScaledAndClippedOnEveryStorage(bool afterARun)
    {
        var options = new ConnectionOptions { Connectivity = Connectivity.Random(0.9, post: 2..) };
        var expected = Run(1, simulation => Built(simulation, options).AllSynapses())
            .Select(synapse =>
                synapse with
                {
                    Value = Math.Clamp(
                        (synapse is (< 10, >= 20, _) ? 4 : 0.5f) * (synapse.Pre is >= 5 and < 15 ? 3 : 1),
                        1,
                        10
                    ),
                }
            )
            .ToArray();
        double mean = expected.Average(synapse => (double)synapse.Value),
            sd = Math.Sqrt(expected.Average(synapse => Math.Pow(synapse.Value - mean, 2)));
        foreach (MatrixType type in IndividualTypes)
        {
            (var synapses, Statistics statistics, int[] unreached) = Run(2, simulation =>
            {
                SparseConnection connection = afterARun
                    ? Built(simulation, options with { Matrix = type })
                    : Wire(simulation, 40, 50, options with { Matrix = type });
                connection.SetWeights(0.5);
                connection.SetWeights(4, ..10, 20..);
                connection.ScaleWeights(3, 5..15);
                connection.ClipWeights(1, 10);
                return (connection.AllSynapses(), connection.GetStatistics(), connection.FindTargetsWithoutInput());
            });

            AssertSame(expected, synapses, type);
            Assert.Equal(mean, statistics.Mean, 1e-12);
            Assert.Equal(sd, statistics.Deviation, 1e-12);
            Assert.Equal([0, 1], unreached);
        }
    }

    [Fact]
    public void NewDrawsStayInTheirBlockOnAnyRanks()
    {
        (int Pre, int Post, float Value)[] Redraw(int ranks) => Run(ranks, simulation =>
            {
                SparseConnection connection = Built(simulation, new() { Connectivity = Connectivity.AllToAll });
                connection.SetWeights(Varied, ..10, ..10);
                return connection.AllSynapses();
            });

        Assert.All(Redraw(1), synapse => Assert.Equal(synapse is (< 10, < 10, _), synapse.Value < 1));
        AssertSame(Redraw(1), Redraw(3), "3 ranks");
    }

    [Fact]
    public void TheChoiceOfStorageIsLogged()
    {
        var dense = new ConnectionOptions { Connectivity = Connectivity.Random(0.5) };
        (ConnectionOptions Options, string Choice)[] cases =
        [
            (dense, "BITMASK_GLOBALG"),
            (dense with { Connectivity = Connectivity.Random(0.001) }, "SimpleMatrix with one weight"),
            (dense with { Connectivity = Connectivity.FixedNumberPre(20) }, "SimpleMatrix with one weight"),
            (dense with { Weight = Varied }, "SimpleMatrix"),
            (
                dense with
                {
                    Rule = new Consolidation { Eta = 1, WMax = 1 },
                },
                "ComplexMatrix"
            ),
        ];
        foreach ((ConnectionOptions options, string choice) in cases)
        {
            Run(1, simulation => (Wire(simulation, 40, 500, options), simulation.Run(0)));

            Assert.Contains($" in {choice}, chosen for speed", Log[^1]);
        }
    }

    [Fact]
    public void TheCpuAcceptsEveryLocation() =>
        Assert.Single(
            Enum.GetValues<MemoryLocation>()
                .Select(location =>
                    Run(1, simulation =>
                        Built(simulation, new() { Location = location, Weight = Varied }).GetStatistics()
                    )
                )
                .Distinct()
        );

    [Theory]
    [InlineData(MatrixType.SimpleMatrix, false, 2, 2.5)]
    [InlineData(MatrixType.SimpleMatrix, true, 6, 6.5)]
    [InlineData(SparseGlobalG, false, 2, 2.5)]
    [InlineData(BitmaskGlobalG, false, 6.1, 6.4)]
    [InlineData(DenseIndividualG, true, 200, 210)]
    public void StoragesTakeTheirBytesPerSynapseAtTwoPercent(
        MatrixType type,
        bool individual,
        double least,
        double most
    )
    {
        SynapticMatrix matrix = Run(1, simulation => Wire(
                simulation,
                50,
                65_536,
                new()
                {
                    Matrix = type,
                    Weight = individual ? Varied : 1,
                    Connectivity = Connectivity.Random(0.02),
                }
            ).Matrix);

        Assert.InRange((double)matrix.Bytes / matrix.Count, least, most);
    }

    [Fact]
    public void ColumnsCostMemoryOnlyWhereTheyAreNeeded()
    {
        double Bytes(ConnectionOptions options) => Run(1, simulation =>
            {
                SparseConnection connection = Wire(
                    simulation,
                    300,
                    300,
                    options with
                    {
                        Weight = Varied,
                        Connectivity = Connectivity.AllToAll,
                    }
                );
                simulation.Run(1e-3);
                return (double)connection.Matrix.Bytes / connection.Matrix.Count;
            });

        Assert.Equal(6, Bytes(new()), 0.1);
        Assert.Equal(
            10,
            Bytes(
                new()
                {
                    Rule = new Stdp { Eta = 1, WMax = 1 },
                }
            ),
            0.1
        );
        Assert.Equal(10, Bytes(new() { Matrix = Dynamic }), 0.3);
    }

    [Fact]
    public void RowIteratorsAllocateNothing()
    {
        foreach (MatrixType type in AllTypes)
        {
            SynapticMatrix matrix = Run(1, simulation =>
                Built(simulation, new() { Matrix = type, Connectivity = Connectivity.AllToAll }).Matrix
            );
            float Sum()
            {
                float sum = 0;
                foreach (Synapse synapse in matrix.Row(3))
                {
                    sum += synapse.Weight;
                }

                return sum;
            }

            float first = Sum();
            long before = GC.GetAllocatedBytesForCurrentThread();
            float second = Sum();
            long after = GC.GetAllocatedBytesForCurrentThread();

            Assert.Equal((50f, 50f, before), (first, second, after));
        }
    }
}

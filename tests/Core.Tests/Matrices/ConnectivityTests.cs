using SpikeNet.Examples;

namespace SpikeNet.Tests.Matrices;

public sealed class ConnectivityTests : MatrixTest
{
    private const int Sources = 600,
        Targets = 500;

    private static readonly Dictionary<string, Connectivity> Kinds = new()
    {
        ["one to one"] = Connectivity.OneToOne,
        ["probability"] = Connectivity.FixedProbability(0.2),
        ["no autapse"] = Connectivity.FixedProbabilityNoAutapse(0.2),
        ["block"] = Connectivity.Random(0.5, 5..20, 30..),
        ["post"] = Connectivity.FixedNumberPost(20),
        ["pre"] = Connectivity.FixedNumberPre(20),
        ["total"] = Connectivity.FixedNumberTotal(900),
        ["ring"] = new Ring(4),
        ["own random"] = new Snippet(row => row.AddSynapse((int)(row.Random.NextUniform() * row.NumPost))),
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void SynapsesAndWeightsAreTheSameOnAnyRanks(string kind)
    {
        var options = new ConnectionOptions { Connectivity = Kinds[kind], Weight = Varied };
        var expected = Run(1, simulation => Wire(simulation, 47, 47, options).AllSynapses());

        Assert.NotEmpty(expected);
        foreach (
            (int ranks, Placement placement) in new[]
            {
                (2, Placement.Block),
                (3, Placement.RoundRobin),
                (3, Placement.Weighted(1, 4, 2)),
                (4, Placement.OnRanks(1, 2)),
            }
        )
        {
            AssertSame(
                expected,
                Run(ranks, simulation =>
                    Wire(simulation, 47, 47, options with { Matrix = MatrixType.SparseIndividualG }, placement)
                        .AllSynapses()
                ),
                ranks
            );
        }
    }

    [Fact]
    public void AFixedProbabilityGivesBinomialDegrees()
    {
        (int[] outputs, int[] inputs) = Degrees(Connectivity.FixedProbability(0.1));

        AssertBinomial(outputs, Targets, 0.1);
        AssertBinomial(inputs, Sources, 0.1);
    }

    [Fact]
    public void FixedNumbersAreExactOnOneSideAndBinomialOnTheOther()
    {
        (int[] outputs, int[] inputs) = Degrees(Connectivity.FixedNumberPost(30));
        Assert.Equal([30], outputs.Distinct());
        AssertBinomial(inputs, 30 * Sources, 1.0 / Targets);

        (outputs, inputs) = Degrees(Connectivity.FixedNumberPre(30));
        Assert.Equal([30], inputs.Distinct());
        AssertBinomial(outputs, 30 * Targets, 1.0 / Sources);

        (outputs, inputs) = Degrees(Connectivity.FixedNumberTotal(20_000));
        Assert.Equal(20_000, inputs.Sum());
        AssertBinomial(outputs, 20_000, 1.0 / Sources);
        AssertBinomial(inputs, 20_000, 1.0 / Targets);
    }

    [Fact]
    public void CertainConnectivitiesGiveExactlyTheirPairs()
    {
        IEnumerable<(int Pre, int Post)> all = Enumerable.Range(0, 36).Select(n => (n / 6, n % 6));

        Assert.Equal(all, Pairs(Connectivity.AllToAll));
        Assert.Equal(all.Where(pair => pair.Pre == pair.Post), Pairs(Connectivity.OneToOne));
        Assert.Equal(all.Where(pair => pair.Pre != pair.Post), Pairs(Connectivity.FixedProbabilityNoAutapse(1)));
        Assert.Equal(all.Where(pair => pair is (1 or 2, >= 4)), Pairs(Connectivity.Random(1, 1..3, ^2..)));
        Assert.Empty(Pairs(Connectivity.Empty));
    }

    [Fact]
    public void ASnippetAddsTargetsInAnyOrderUntilItEndsTheRow()
    {
        var snippet = new Snippet(row =>
        {
            Array.ForEach(row.IdPre == 2 ? [5, 0, 3, 0] : Array.Empty<int>(), row.AddSynapse);
            row.EndRow();
            row.AddSynapse(1);
        });

        Assert.Equal([(2, 0), (2, 0), (2, 3), (2, 5)], Pairs(snippet));
    }

    [Fact]
    public void APairDrawnTwiceIsTwoSynapsesThatBothTransmit() => Run(1, simulation =>
        {
            NeuronGroup pre = simulation.AddNeurons("pre", 1, new Poisson { Rate = 1e4f }),
                post = simulation.AddNeurons("post", 1, default(Accumulator));
            SparseConnection connection = simulation.Connect(
                "w",
                pre,
                post,
                new() { Connectivity = Connectivity.FixedNumberPre(2), Weight = Varied }
            );
            simulation.Run(9e-4);

            Statistics weights = connection.GetStatistics();
            Assert.True(weights.Min < weights.Max);
            Assert.Equal(weights.Min + weights.Max, post.State["mem", 0]);
            Assert.Contains(Log, message => message.Contains("1 repeat a pair"));
            return connection;
        });

    /// <summary>The mean and the variance, each within four standard errors.</summary>
    private static void AssertBinomial(int[] degrees, int trials, double chance)
    {
        double mean = degrees.Average(),
            variance = trials * chance * (1 - chance);
        Assert.Equal(trials * chance, mean, 4 * Math.Sqrt(variance / degrees.Length));
        Assert.Equal(
            variance,
            degrees.Average(degree => (degree - mean) * (degree - mean)),
            4 * variance * Math.Sqrt(2.0 / degrees.Length)
        );
    }

    private IEnumerable<(int, int)> Pairs(Connectivity connectivity) =>
        Run(2, simulation => Wire(simulation, 6, 6, new() { Connectivity = connectivity }).AllSynapses())
            .Select(synapse => (synapse.Pre, synapse.Post));

    private (int[] Outputs, int[] Inputs) Degrees(Connectivity connectivity)
    {
        (int[] outputs, int[] inputs) = (new int[Sources], new int[Targets]);
        foreach (
            (int pre, int post, _) in Run(1, simulation =>
                Wire(
                        simulation,
                        Sources,
                        Targets,
                        new() { Connectivity = connectivity, Matrix = MatrixType.SparseGlobalG }
                    )
                    .AllSynapses()
            )
        )
        {
            outputs[pre]++;
            inputs[post]++;
        }

        return (outputs, inputs);
    }
}

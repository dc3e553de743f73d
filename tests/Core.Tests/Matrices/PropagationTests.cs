using System.Globalization;
using static Auryn.Net.MatrixType;

namespace SpikeNet.Tests.Matrices;

/// <summary>The storage, the ranks and the vector width change nothing that a network does.</summary>
public sealed class PropagationTests : MatrixTest
{
    private static readonly int[] Widths = [512, 256, 128, 32];

    /// <summary>One type per loop over synapses.</summary>
    private static readonly MatrixType[] Storages =
    [
        MatrixType.SimpleMatrix,
        SparseIndividualG,
        DenseIndividualG,
        Dynamic,
        BitmaskGlobalG,
        SparseGlobalG,
        DenseGlobalG,
    ];

    private static readonly Dictionary<string, ILearningRule> Rules = new ILearningRule[]
    {
        new Stdp { Eta = 0.01f, WMax = 1 },
        new StdpWd { Lambda = 0.01f, WMax = 1 },
        new SymmetricStdp
        {
            Eta = 0.01f,
            Kappa = 3,
            WMax = 1,
        },
        new Triplet
        {
            Eta = 1,
            Kappa = 3,
            TauHom = 1,
            InitialRate = 3,
            WMax = 1,
        },
        new Consolidation
        {
            Eta = 0.01f,
            WMax = 1,
            Interval = 5e-3f,
        },
        new Stp { UJump = 0.5f },
    }.ToDictionary(rule => rule.GetType().Name);

    public static TheoryData<string> RuleNames => [.. Rules.Keys];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 3)]
    [InlineData(0.3, 1)]
    [InlineData(0.3, 3)]
    public void EveryTypeGivesTheSameSpikes(double density, int ranks)
    {
        var options = new ConnectionOptions
        {
            Weight = 0.03 / density,
            Connectivity = Connectivity.FixedProbability(density),
        };
        Outcome expected = Simulate(1, options with { Matrix = MatrixType.SimpleMatrix });

        Assert.NotEqual(expected.Spikes, Simulate(1, options with { Weight = 0 }).Spikes);
        foreach (MatrixType type in density == 1 ? AllTypes : SparseTypes)
        {
            expected.Require(Simulate(ranks, options with { Matrix = type }), type);
        }
    }

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void RulesActAlikeOnEveryStorageThatCarriesThem(string name)
    {
        ILearningRule rule = Rules[name];
        var options = new ConnectionOptions
        {
            Weight = rule is Stp ? 0.05 : Varied,
            Connectivity = Connectivity.FixedProbability(rule is Stp ? 1 : 0.4),
            Rule = rule,
        };
        Outcome expected = Simulate(1, options),
            withoutRule = Simulate(1, options with { Rule = null });

        Assert.NotEqual(withoutRule.Potentials, expected.Potentials);
        Assert.Equal(rule is Stp, withoutRule.Synapses.SequenceEqual(expected.Synapses));
        foreach (
            MatrixType type in rule switch
            {
                Stp => AllTypes,
                Consolidation => [MatrixType.ComplexMatrix],
                _ => IndividualTypes,
            }
        )
        {
            expected.Require(Simulate(3, options with { Matrix = type }), type);
            Array.ForEach(Widths, bits =>
                expected.Require(Simulate(1, options with { Matrix = type }, bits), (type, bits))
            );
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(15, 0.5)]
    [InlineData(17, 1)]
    [InlineData(128, 0.5)]
    [InlineData(129, 1)]
    [InlineData(511, 0.9)]
    [InlineData(513, 1)]
    [InlineData(65_536, 0.01)]
    [InlineData(65_553, 0.01)]
    public void EveryKernelAddsWhatAPlainLoopAdds(int targets, double density)
    {
        const int Sources = 125;
        int[] bursts = [1, 2, 3, 5, 60, 61, Sources];
        (int Step, int Id)[] spikes =
        [
            .. bursts.SelectMany((count, step) => Enumerable.Range(Sources - count, count).Select(id => (step, id))),
        ];
        string input = Folder.Write(
            "bursts.ras",
            string.Concat(
                spikes.Select(spike => string.Create(CultureInfo.InvariantCulture, $"{spike.Step}e-4 {spike.Id}\n"))
            )
        );
        foreach (Initializer weight in (Initializer[])[0.1, Varied])
        {
            var options = new ConnectionOptions
            {
                Weight = weight,
                Connectivity = Connectivity.FixedProbability(density),
            };
            var rows = Run(1, simulation => Wire(simulation, Sources, targets, options).AllSynapses())
                .ToLookup(synapse => synapse.Pre);
            float[] expected = new float[targets];
            foreach ((_, int post, float value) in spikes.SelectMany(spike => rows[spike.Id]))
            {
                expected[post] += value;
            }

            Assert.NotEqual(0, expected[^Math.Min(targets, 16)..].Sum());
            foreach (
                MatrixType type in Storages.Where(type =>
                    weight == Varied ? !type.IsGlobal() : type != DenseGlobalG || density == 1
                )
            )
            {
                Array.ForEach(Widths, bits =>
                    AssertSame(
                        expected,
                        Run(1, simulation => Accumulate(simulation, options with { Matrix = type }), bits),
                        (type, bits)
                    )
                );
            }
        }

        float[] Accumulate(Simulation simulation, ConnectionOptions options)
        {
            NeuronGroup cells = simulation.AddNeurons("post", targets, default(Accumulator));
            simulation.Connect("w", simulation.AddFileInput("pre", Sources, input), cells, options);
            simulation.Run(2e-3);
            return cells.State.Values.Read(0, targets).ToArray();
        }
    }

    [Theory]
    [InlineData(MatrixType.SimpleMatrix)]
    [InlineData(SparseIndividualG)]
    [InlineData(Dynamic)]
    public void LearningIsTheSameWithWideAndNarrowIndices(MatrixType type)
    {
        // One rank holds more than 65,536 of these targets, and each of two ranks fewer.
        (int, int, float)[] Learn(int ranks, int bits) =>
            Run(
                ranks,
                simulation =>
                {
                    NeuronGroup pre = simulation.AddNeurons("pre", 8, new Poisson { Rate = 2000 }),
                        post = simulation.AddNeurons("post", 66_000, new Poisson { Rate = 500 });
                    SparseConnection connection = simulation.Connect(
                        "w",
                        pre,
                        post,
                        new()
                        {
                            Matrix = type,
                            Weight = 1e-4,
                            Connectivity = Connectivity.Random(0.02),
                            TargetVariable = "gain",
                            Rule = Rules[nameof(Stdp)],
                        }
                    );
                    simulation.Run(3e-3);
                    return connection.AllSynapses();
                },
                bits
            );

        (int Pre, int Post, float Value)[] expected = Learn(2, 128);

        Assert.Contains(expected, synapse => synapse.Post > 65_536 && synapse.Value > 1e-3);
        Array.ForEach(Widths, bits => AssertSame(expected, Learn(1, bits), bits));
    }

    [Fact]
    public void ADynamicMatrixIsRewiredInMidRun()
    {
        var options = new ConnectionOptions
        {
            Matrix = Dynamic,
            Weight = Varied,
            Connectivity = Connectivity.FixedProbability(0.1),
            Rule = Rules[nameof(Stdp)],
        };
        Outcome still = Simulate(1, options),
            rewired = Simulate(1, options, rewire: true);
        HashSet<(int, int)> before = [.. still.Synapses.Select(synapse => (synapse.Pre, synapse.Post))],
            after = [.. rewired.Synapses.Select(synapse => (synapse.Pre, synapse.Post))];

        Assert.NotEmpty(before.Except(after));
        Assert.NotEmpty(after.Except(before));
        Assert.NotEqual(still.Spikes, rewired.Spikes);
        rewired.Require(Simulate(3, options, rewire: true), "3 ranks");
        rewired.Require(
            Simulate(1, options with { Matrix = Dense }, rewire: true),
            "a dense matrix, which moves nothing"
        );
    }

    [Fact]
    public void ASlowRuleCreatesNoSynapsesInADenseMatrix()
    {
        float[] Potentials(MatrixType type) => Run(1, simulation =>
            {
                NeuronGroup pre = simulation.AddNeurons("pre", 20, new Poisson { Rate = 1000 }),
                    post = simulation.AddNeurons("post", 20, default(Accumulator));
                SparseConnection connection = simulation.Connect(
                    "w",
                    pre,
                    post,
                    new()
                    {
                        Matrix = type,
                        Connectivity = Connectivity.Random(0.3),
                        Rule = default(Growth),
                    }
                );
                simulation.Run(3e-3);
                connection.Learning = false;
                simulation.Run(3e-3);
                return post.State.Gather("mem");
            });

        Assert.Equal(Potentials(MatrixType.SimpleMatrix), Potentials(DenseIndividualG));
    }

    private Outcome Simulate(int ranks, ConnectionOptions options, int? bits = null, bool rewire = false) =>
        Run(
            ranks,
            simulation =>
            {
                NeuronGroup input = simulation.AddNeurons("input", 70, new Poisson { Rate = 200 }),
                    cells = simulation.AddNeurons("cells", 53, new Tif());
                cells.State.Set("mem", Initializer.Uniform(-60e-3, -50e-3));
                SparseConnection forward = simulation.Connect("forward", input, cells, options);
                simulation.Connect("recurrent", cells, cells, options with { Transmitter = TransmitterType.Gaba });
                SpikeList list = simulation.Add(new SpikeList(cells));
                if (rewire)
                {
                    simulation.Add(new Rewiring(forward.Matrix));
                }

                simulation.Run(0.02);
                return new Outcome([.. list.Spikes], cells.State.Gather("mem"), forward.AllSynapses());
            },
            bits
        );

    private sealed record Outcome((long, int)[] Spikes, float[] Potentials, (int Pre, int Post, float Value)[] Synapses)
    {
        public void Require(Outcome other, object context)
        {
            Assert.NotEmpty(Spikes);
            AssertSame(Spikes, other.Spikes, context);
            AssertSame(Potentials, other.Potentials, context);
            AssertSame(Synapses, other.Synapses, context);
        }
    }

    /// <summary>Inserts and removes synapses from inside the run, the same on every rank.</summary>
    private sealed class Rewiring(SynapticMatrix matrix) : NetworkMonitor(interval: 1.3e-3)
    {
        private readonly Random random = new(5);

        protected override void Sample(double time)
        {
            for (int edit = 0; edit < 60; edit++)
            {
                matrix[random.Next(matrix.Rows), random.Next(matrix.Columns)] = 0.25f;
                matrix.Remove(random.Next(matrix.Rows), random.Next(matrix.Columns));
            }
        }
    }

    private readonly struct Growth : ISlowLearningRule
    {
        public float Interval => 1e-3f;

        public void Prepare(RuleLayout layout) => layout.Bounds(0, 100);

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => synapse.Weight;

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> { }

        public void Evolve(IReadOnlyList<StateVector> states) => states[0].Add(1);
    }
}

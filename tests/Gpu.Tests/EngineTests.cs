namespace SpikeNet.Tests;

public sealed class EngineTests
{
    [Fact]
    public void EveryModelRuleAndStorageGivesTheCpuEnginesBits() =>
        BothEngines.Agree(
            simulation =>
            {
                simulation.AddEverything();
                simulation.Run(0.02);
            },
            ranks: 2,
            new(new Emulator(Threads: 3))
        );

    [Fact]
    public void TenThousandNeuronsThatFireInEachOfTenStepsRecordAllTheirSpikes()
    {
        using var simulation = new Simulation(new() { Device = GpuDevice.Emulated() });
        SpikeList recorded = simulation.Add(
            new SpikeList(simulation.AddNeurons("all", 10_000, new Poisson { Rate = 10_000 }))
        );
        simulation.Run(1e-3);

        Assert.Equal(100_000, recorded.Spikes.Count);
        Assert.Equal(Enumerable.Range(0, 100_000).Select(spike => (spike / 10_000L, spike % 10_000)), recorded.Spikes);
    }

    [Theory]
    [MemberData(nameof(StandInDriver.Names), MemberType = typeof(StandInDriver))]
    public void BurstsOfManyBatchesAndRepeatedPairsKeepTheirOrder(string driver) =>
        BothEngines.Agree(
            simulation =>
            {
                NeuronGroup burst = simulation.AddNeurons(
                        "burst",
                        driver == "OpenCL" ? 200 : 700,
                        new Poisson { Rate = 9000 },
                        new() { Delay = 2e-4 }
                    ),
                    cells = simulation.AddCells(130);
                var repeating = new ConnectionOptions
                {
                    Connectivity = Connectivity.FixedNumberPost(60),
                    Weight = Initializer.Uniform(0, 1e-2),
                };
                simulation.Connect("static", burst, cells, repeating);
                simulation.Connect(
                    "plastic",
                    burst,
                    cells,
                    repeating with
                    {
                        Rule = Networks.Stdp,
                        Matrix = MatrixType.SparseIndividualG,
                    }
                );
                simulation.Run(1e-3);
            },
            device: StandInDriver.Named(driver)
        );

    [Fact]
    public void SpikesThatAFileRepeatsWithinAStepAllArrive()
    {
        using var folder = new TempFolder();
        string file = folder.Write("in.ras", "0.0001 1\n0.0001 1\n0.0001 1\n0.0001 2\n0.0004 0\n0.0004 0\n");
        BothEngines.Agree(simulation =>
        {
            SpikingGroup input = simulation.AddFileInput("input", 3, file, loop: true);
            NeuronGroup cells = simulation.AddCells(9);
            foreach (
                (ILearningRule rule, MatrixType type) in new (ILearningRule, MatrixType)[]
                {
                    (Networks.Stdp, MatrixType.Auto),
                    (Networks.Stdp, MatrixType.Dense),
                    (new Stp(), MatrixType.BitmaskGlobalG),
                }
            )
            {
                simulation.Connect(
                    $"{type}",
                    input,
                    cells,
                    new()
                    {
                        Rule = rule,
                        Matrix = type,
                        Weight = 0.01,
                        Connectivity = Connectivity.AllToAll,
                    }
                );
            }

            simulation.Run(0.02);
        });
    }

    [Fact]
    public void RanksWithoutNeuronsOrSynapsesTakePart() =>
        BothEngines.Agree(
            simulation =>
            {
                NeuronGroup cells = simulation.AddCells(2);
                simulation.Connect(
                    "pair",
                    cells,
                    cells,
                    new()
                    {
                        Rule = Networks.Stdp,
                        Weight = 0.1,
                        Connectivity = Connectivity.AllToAll,
                    }
                );
                simulation.Connect(
                    "empty",
                    cells,
                    cells,
                    new() { Rule = Networks.Consolidation, Connectivity = Connectivity.Empty }
                );
                simulation.Run(0.02);
            },
            ranks: 3
        );

    [Theory]
    [InlineData("emulator")]
    [InlineData("OpenCL")]
    public void WideColumnIndicesAndColumnEntriesAreRead(string driver) =>
        BothEngines.Agree(
            simulation =>
            {
                const int Many = 70_000;
                NeuronGroup cells = simulation.AddNeurons(
                    "cells",
                    Many,
                    new Poisson { Rate = 3000 },
                    new() { Delay = 2e-4 }
                );
                var matrix = new SimpleMatrix(Many, Many, Many + 1);
                for (int post = 0; post < Many; post++)
                {
                    matrix.Push(Many - 2, post, 0.1f);
                }

                matrix.Push(Many - 1, Many - 1, 0.1f);
                cells.State["gain", Many - 2] = 4;
                SparseConnection wide = simulation.Connect(
                    "wide",
                    cells,
                    cells,
                    new()
                    {
                        Connectivity = Connectivity.FromMatrix(matrix),
                        Rule = Networks.Stdp,
                        TargetVariable = "gain",
                    }
                );
                simulation.Run(4e-4);
                Assert.True(wide.Matrix is SparseMatrix { Narrow: null, ColumnIndex.Short: null });
            },
            device: StandInDriver.Named(driver)
        );

    [Theory]
    [InlineData(MemoryLocation.HostDevice)]
    [InlineData(MemoryLocation.Device)]
    [InlineData(MemoryLocation.ZeroCopy)]
    public void ChangesBetweenRunsReachTheDevice(MemoryLocation location) =>
        BothEngines.Agree(
            simulation =>
            {
                SparseConnection recurrent = simulation.AddRecurrent();
                NeuronGroup cells = recurrent.Target;
                SparseConnection dynamic = simulation.Connect(
                    "dynamic",
                    cells,
                    cells,
                    new()
                    {
                        Rule = Networks.Stdp,
                        Matrix = MatrixType.Dynamic,
                        Weight = 0.01,
                    }
                );
                SparseConnection dense = simulation.Connect(
                    "dense",
                    cells,
                    cells,
                    new()
                    {
                        Rule = Networks.Stdp,
                        Matrix = MatrixType.Dense,
                        Weight = 1e-3,
                        Connectivity = Connectivity.AllToAll,
                    }
                );
                simulation.Add(new WeightMonitor(dense, [(3, 149), (140, 2)], "dense.weights", 1e-4));
                simulation.Add(new WeightMonitor(dynamic, [(0, 141), (1, 7)], "dynamic.weights", 1e-4));
                Action[] changes =
                [
                    () => recurrent.ScaleWeights(0.5f),
                    () => cells.State["mem", 140] = -0.04f,
                    () => recurrent.Learning = false,
                    () => recurrent.SetParameter("tau_pre", 5e-3),
                    () => recurrent.Learning = true,
                    () =>
                        Enumerable
                            .Range(0, 3000)
                            .ToList()
                            .ForEach(pair => dynamic.Matrix[pair / 150, pair % 150] = 0.02f),
                    () => dynamic.Matrix.Remove(1, 7),
                    () => dense.Matrix.Remove(140, 2),
                    () => cells.SetParameter("threshold", -0.052),
                    () =>
                        simulation.Connect(
                            "late",
                            simulation.AddCells(20, "more"),
                            cells,
                            new() { Weight = 0.1, Rule = new Stp() }
                        ),
                    () => recurrent.Save("recurrent.wmat"),
                ];
                foreach (Action change in changes)
                {
                    simulation.Run(3.1e-3);
                    change();
                }
            },
            location: location
        );

    [Theory]
    [InlineData(MemoryLocation.HostDevice)]
    [InlineData(MemoryLocation.Device)]
    public void AColumnIndexThatIsFirstNeededBetweenRunsIsBuiltFromCurrentValues(MemoryLocation location) =>
        BothEngines.Agree(
            simulation =>
            {
                SparseConnection late = simulation.AddRecurrent();
                SparseConnection fixedOnes = simulation.Connect(
                    "static",
                    late.Source,
                    late.Target,
                    new() { Weight = Initializer.Uniform(0, 0.01) }
                );
                late.Learning = false;
                simulation.Run(3e-3);
                fixedOnes.Matrix[.., 140] = 2 * fixedOnes.Matrix[.., 140];
                fixedOnes.Push();
                simulation.Run(3e-3);
                late.Learning = true;
                simulation.Run(5e-3);
            },
            location: location
        );

    [Fact]
    public void ACheckpointGoesOnOnAnyDevice()
    {
        Dictionary<string, long[]> Run(Device device, int ranks, Action<Simulation> program)
        {
            using var output = new TempFolder();
            return Jobs.Run(
                ranks,
                simulation =>
                {
                    NeuronGroup cells = simulation
                        .AddRecurrent(options: new() { Rule = Networks.Consolidation })
                        .Target;
                    simulation.Connect(
                        "short-term",
                        cells,
                        cells,
                        new()
                        {
                            Rule = new Stp(),
                            Weight = 0.01,
                            Postsynaptic = new ExpCurrent(),
                        }
                    );
                    program(simulation);
                    return BothEngines.StateOf(simulation);
                },
                new()
                {
                    Device = device,
                    OutputFolder = output.Path,
                    Location = MemoryLocation.Device,
                }
            );
        }

        using var checkpoint = new TempFolder();
        Action<Simulation> Stretch(bool resumes, double until) =>
            simulation =>
            {
                if (resumes)
                {
                    simulation.Resume(checkpoint.Path);
                }

                simulation.RunUntil(until);
                simulation.SaveCheckpoint(checkpoint.Path);
            };

        Run(Mesa.Device(), 2, Stretch(false, 0.0103));
        Run(new CpuDevice(), 3, Stretch(true, 0.0205));
        Run(GpuDevice.Emulated(), 1, Stretch(true, 0.0251));
        BothEngines.AssertSame(
            Run(new CpuDevice(), 1, simulation => simulation.Run(0.03)),
            Run(Mesa.Device(), 1, Stretch(true, 0.03))
        );
    }

    [Fact]
    public void TinyValuesAreFlushedAtTheCpuEnginesSteps() =>
        BothEngines.Agree(simulation =>
        {
            NeuronGroup cells = simulation.AddCells(3);
            cells.State.Set("g_gaba", 2e-24);
            simulation.Run(0.013);
            Assert.Equal(0, cells.State["g_gaba", 2]);
        });

    [Theory]
    [MemberData(nameof(StandInDriver.Names), MemberType = typeof(StandInDriver))]
    public void AVariableThatIsNotFiniteStopsTheRunAsOnTheCpu(string driver)
    {
        static string Failure(Device device)
        {
            using var simulation = new Simulation(new() { Device = device });
            simulation.AddNeurons("sound", 3, new Tif());
            NeuronGroup cells = simulation.AddNeurons("cells", 200, new Tif());
            simulation.Stimulate(
                cells,
                new PoissonInput { Rate = 1e5f, Weight = 1e38f },
                new() { Variable = "g_gaba", Neurons = [199] }
            );
            return Assert.Throws<SpikeNetException>(() => simulation.Run(1)).Message;
        }

        Assert.Contains("by 0.0128 s", Failure(new CpuDevice()));
        Assert.Equal(Failure(new CpuDevice()), Failure(StandInDriver.Named(driver)));
    }
}

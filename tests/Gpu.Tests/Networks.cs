namespace SpikeNet.Tests;

/// <summary>Networks that several tests run.</summary>
internal static class Networks
{
    public static Stdp Stdp => new() { Eta = 2e-3f, WMax = 0.2f };

    public static Consolidation Consolidation =>
        new()
        {
            Eta = 2e-3f,
            WMax = 0.2f,
            Interval = 5e-3f,
            TauWeight = 0.1f,
            TauTag = 0.05f,
            TauCapture = 0.1f,
        };

    public static INeuronModel[] Neurons =>
        [
            new Tif(),
            new CubaIF(),
            new IafPscExp(),
            new IafPscDelta(),
            new IF(),
            new Aif(),
            new Aif2(),
            new AdEx(),
            new Izhikevich(),
            new Poisson { Rate = 100 },
        ];

    public static ILearningRule[] Rules =>
        [
            Stdp,
            Consolidation,
            new Stp { UJump = 0.3f, TauD = 5e-4f },
            new StdpWd
            {
                Lambda = 0.01f,
                MuPlus = 0.4f,
                MuMinus = 0.7f,
                WMax = 0.2f,
            },
            new SymmetricStdp
            {
                Eta = 1e-3f,
                Kappa = 10,
                WMax = 0.2f,
            },
            new Triplet
            {
                Eta = 1,
                Kappa = 10,
                TauHom = 1,
                InitialRate = 5,
                WMax = 0.2f,
            },
        ];

    public static ConnectionOptions Weak => new() { Weight = 2e-3, Connectivity = Connectivity.Random(0.1) };

    /// <summary>Neurons that fire on their own at about 100 Hz, and whose spikes are recorded.</summary>
    public static NeuronGroup AddCells(this Simulation simulation, int size, string name = "cells")
    {
        NeuronGroup cells = simulation.AddNeurons(name, size, new Tif { RefractoryPeriod = 2e-3f });
        cells.State.Set("mem", Initializer.Uniform(-60e-3, -50e-3));
        simulation.Stimulate(cells, new PoissonInput { Rate = 20e3f, Weight = 0.1e-3f });
        simulation.Add(new SpikeMonitor(cells, $"{name}.ras"));
        return cells;
    }

    public static SparseConnection AddRecurrent(
        this Simulation simulation,
        int size = 150,
        ConnectionOptions? options = null
    )
    {
        NeuronGroup cells = simulation.AddCells(size);
        return simulation.Connect(
            "recurrent",
            cells,
            cells,
            (options ?? new() { Rule = Stdp }) with
            {
                Weight = Initializer.Uniform(0.01, 0.05),
                Connectivity = Connectivity.Random(0.1),
            }
        );
    }

    public static void AddEveryStorage(this Simulation simulation, NeuronGroup cells)
    {
        foreach (MatrixType type in Enum.GetValues<MatrixType>())
        {
            simulation.Connect(
                $"{type}",
                cells,
                cells,
                Weak with
                {
                    Matrix = type,
                    Weight = type.IsGlobal() ? 1e-4 : Initializer.Uniform(0, 2e-4),
                    Connectivity = type.IsDense() && type.IsGlobal() ? Connectivity.AllToAll : Weak.Connectivity,
                    Postsynaptic =
                        (int)type % 3 == 0 ? new ExpCurrent()
                        : (int)type % 3 == 1 ? new ExpConductance()
                        : null,
                    ExtraDelay = (int)type % 2 * 3e-4,
                }
            );
        }
    }

    /// <summary>
    /// Every built-in model and stimulus, every storage, and every rule on rows and on a dense matrix.
    /// </summary>
    public static void AddEverything(this Simulation simulation)
    {
        NeuronGroup cells = simulation.AddCells(140);
        foreach (INeuronModel model in Neurons)
        {
            NeuronGroup group = simulation.AddNeurons(model.GetType().Name, 5, model);
            if (model is not Poisson)
            {
                simulation.Connect($"onto {group.Name}", cells, group, 2e-3, 0.5, TransmitterType.Mem);
            }
        }

        simulation.AddEveryStorage(cells);
        foreach (ILearningRule rule in Rules)
        {
            simulation.Connect($"sparse {rule.GetType().Name}", cells, cells, Weak with { Rule = rule });
            simulation.Connect(
                $"other {rule.GetType().Name}",
                cells,
                cells,
                Weak with
                {
                    Rule = rule,
                    Matrix = rule is ISlowLearningRule ? MatrixType.ComplexMatrix : MatrixType.Dense,
                }
            );
        }

        simulation.Stimulate(
            cells,
            new NoiseInput { Sigma = 2e-3f },
            new()
            {
                Neurons = [1, 130],
                Start = 1e-3,
                Stop = 15e-3,
            }
        );
        simulation.Stimulate(cells, new CurrentInput { Amplitude = 1e-3f });
        simulation.Add(new StateMonitor(cells, 131, "g_ampa", "cell.state"));
    }
}

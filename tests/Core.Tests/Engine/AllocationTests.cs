namespace SpikeNet.Tests;

public sealed class AllocationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheStepLoopAllocatesNothing(int ranks)
    {
        using var folder = new TempFolder();
        (long bytes, long spikes) = Jobs.Run(ranks, Measure, new() { OutputFolder = folder.Path });

        Assert.InRange(spikes, 10_000, long.MaxValue);
        Assert.Equal(0, bytes);
    }

    private static (long Bytes, long Spikes) Measure(Simulation simulation)
    {
        NeuronGroup e = simulation.AddNeurons("e", 2000, new Tif()),
            i = simulation.AddNeurons("i", 1024, new IafPscExp());
        e.State.Set("bg_current", 2e-2);
        SparseConnection ee = simulation.Connect(
            "ee",
            e,
            e,
            new()
            {
                Weight = 0.01,
                Connectivity = Connectivity.Random(0.08),
                Rule = new Stdp { Eta = 1e-5f, WMax = 0.02f },
            }
        );
        simulation.Connect("ei", e, i, 1e-5, 0.2);
        simulation.Connect(
            "ie",
            i,
            e,
            new()
            {
                Weight = 2e-3,
                Transmitter = TransmitterType.Gaba,
                Rule = new SymmetricStdp
                {
                    Eta = 1e-5f,
                    Kappa = 10,
                    WMax = 4e-3f,
                },
            }
        );
        simulation.Connect(
            "ii",
            i,
            i,
            new()
            {
                Weight = -1e-4,
                Rule = new Stp(),
                Postsynaptic = new ExpCurrent(),
            }
        );
        simulation.Stimulate(i, new PoissonInput { Rate = 5e3f, Weight = 0.1e-3f });
        simulation.Add(new SpikeMonitor(e, "e.ras"));
        simulation.Add(new SpikeMonitor(i, "i.spk"));
        simulation.Add(new StateMonitor(e, 0, "mem", "mem.state"));
        simulation.Add(new PopulationRateMonitor(e, "rate.txt"));
        simulation.Add(new WeightMonitor(ee, [(0, 1), (2, 3)], "weights.txt"));
        simulation.Add(new WeightStatisticsMonitor(ee, "mean.txt", 0.2));
        simulation.Add(new RateChecker(e, 0, 1000));
        Meter meter = simulation.Add(new Meter());
        simulation.Run(1.5);
        return (meter.Bytes, e.SpikeCount);
    }

    /// <summary>Counts from 0.5 s on, when the buffers have seen the first burst.</summary>
    private sealed class Meter() : NetworkMonitor(interval: 0.5)
    {
        private long before;

        public long Bytes { get; private set; } = -1;

        protected override void Sample(double time)
        {
            before = time < 0.6 ? GC.GetAllocatedBytesForCurrentThread() : before;
            Bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }
}

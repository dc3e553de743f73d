using System.Diagnostics;

namespace Auryn.Net.Gpu.Interpreter;

/// <summary>What the PTX of some windows has done in the interpreter, and what the host did for them.</summary>
internal sealed record DeviceWork(
    int WindowSteps,
    long NeuronSteps,
    long Events,
    double SpikesPerWindow,
    PtxCounts Counts,
    long MedianBytes,
    double MedianHostSeconds
)
{
    /// <summary>Runs a simulation on an interpreting device, and counts all but its first steps.</summary>
    public static DeviceWork Of(Simulation simulation, GpuDevice device, int skippedSteps, int steps)
    {
        Network network = simulation.Network;
        var watch = simulation.Add(new Watch(network, device));
        long start = network.Clock + skippedSteps;
        simulation.Run((skippedSteps + steps) * network.Dt);

        Totals[] totals = [.. watch.Seen.Where(seen => seen.Clock >= start)];
        Totals first = totals[0];
        Totals last = totals[^1];
        long Median(Func<Totals, long> total) =>
            totals
                .Zip(totals.Skip(1), (before, after) => total(after) - total(before))
                .Order()
                .ElementAt((totals.Length - 1) / 2);
        return new(
            (int)(totals[1].Clock - first.Clock),
            (last.Clock - first.Clock) * network.Groups.Sum(group => (long)group.Size),
            last.Events - first.Events,
            (double)(last.Spikes - first.Spikes) / (totals.Length - 1),
            new()
            {
                Loads = last.Counts.Loads - first.Counts.Loads,
                TableLoads = last.Counts.TableLoads - first.Counts.TableLoads,
                Atomics = last.Counts.Atomics - first.Counts.Atomics,
            },
            Median(seen => seen.Bytes),
            (double)Median(seen => seen.HostTicks) / Stopwatch.Frequency
        );
    }

    /// <summary>Neurons that fire at a given rate, whatever their inputs. Without any, they are not connected.</summary>
    public static DeviceWork OfSteadyNetwork(int neurons, int inputs, float rate, MatrixType matrix, int steps)
    {
        const int Delay = 8;
        var device = new GpuDevice(new PtxDriver());
        using var simulation = new Simulation(new() { Device = device, ExchangeEvery = Delay });
        NeuronGroup cells = simulation.AddNeurons("cells", neurons, new Poisson { Rate = rate });
        if (inputs > 0)
        {
            var options = new ConnectionOptions
            {
                Connectivity = Connectivity.Random((double)inputs / neurons),
                Weight = 1e-9,
                Matrix = matrix,
                TargetVariable = "gain",
            };
            simulation.Connect("recurrent", cells, cells, options);
        }

        return Of(simulation, device, skippedSteps: Delay, steps);
    }

    /// <summary>A count per synaptic event, beyond what the same neurons take without any connection.</summary>
    public double PerEvent(Func<PtxCounts, long> count, DeviceWork unconnected) =>
        (count(Counts) - (unconnected.PerNeuronStep(count) * NeuronSteps)) / Events;

    public double PerNeuronStep(Func<PtxCounts, long> count) => (double)count(Counts) / NeuronSteps;

    private sealed record Totals(long Clock, long Events, long Spikes, long Bytes, long HostTicks, PtxCounts Counts);

    private sealed class Watch(Network network, GpuDevice device) : NetworkMonitor
    {
        public List<Totals> Seen { get; } = [];

        internal override void AfterWindow(long start, int steps)
        {
            PtxCounts counts = ((PtxDriver)device.Emulator!).Counts;
            long spikes = network.Groups.Sum(group =>
                Enumerable.Range(0, steps).Sum(step => group.Fired[start + step].Length)
            );
            Seen.Add(
                new(
                    start + steps,
                    network.Workload.Events,
                    (Seen.LastOrDefault()?.Spikes ?? 0) + spikes,
                    device.Traffic.Bytes,
                    network.Workload.ComputeTicks - counts.Ticks,
                    counts with
                    { }
                )
            );
        }
    }
}

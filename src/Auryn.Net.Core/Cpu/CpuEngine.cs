using System.Diagnostics;

namespace Auryn.Net;

/// <summary>Takes each group through a whole window before the next, so that its state stays in the cache.</summary>
internal sealed class CpuEngine(Network network, int vectorBits) : IEngine
{
    private const int WindowsPerTiming = 13;
    private readonly KernelFactory kernels = new(vectorBits);
    private GroupKernels[] groups = [];
    private int untilTiming;

    public string Description => vectorBits > 32 ? $"CPU, {vectorBits}-bit vectors" : "CPU, no vector instructions";

    public void Prepare(int longestWindow)
    {
        // Groups whose inputs are joined take each step together.
        var bundles = network.Groups.OfType<NeuronGroup>().GroupBy(group => (object?)group.Joined ?? group);
        groups = [.. bundles.Select(bundle => KernelsOf([.. bundle]))];
    }

    [MethodImpl(AggressiveOptimization)]
    public void Advance(long start, int steps)
    {
        bool timed = untilTiming == 0;
        untilTiming = (timed ? WindowsPerTiming : untilTiming) - 1;
        long mark = timed ? Stopwatch.GetTimestamp() : 0;
        foreach (GroupKernels group in groups)
        {
            for (long step = start; step < start + steps; step++)
            {
                Run(group.Updates, step);
                network.Workload.SampledUpdateTicks += timed ? Lap(ref mark) : 0;
                Run(group.Synapses, step);
                Run(group.Traces, step);
                Run(group.Intervals, step);
                network.Workload.SampledPropagateTicks += timed ? Lap(ref mark) : 0;
                Run(group.Stimuli, step);
                Sample(group.Probes, step, start);
            }
        }
    }

    public void Dispose() => groups = [];

    [MethodImpl(AggressiveInlining)]
    private static void Run(Kernel[] stage, long step)
    {
        foreach (Kernel kernel in stage)
        {
            kernel.Run(step);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Sample(Probe[] probes, long step, long start)
    {
        foreach (Probe probe in probes)
        {
            if (step % probe.Interval == 0)
            {
                probe.Samples[step - start] = probe.Array.Get(probe.Position);
            }
        }
    }

    private static long Lap(ref long mark)
    {
        long before = mark;
        mark = Stopwatch.GetTimestamp();
        return mark - before;
    }

    private GroupKernels KernelsOf(NeuronGroup[] bundle)
    {
        ConnectionKernels[] inputs = InputsOf(bundle);
        return new(
            Updates: [.. bundle.SelectMany(UpdatesOf)],
            Synapses: [.. inputs.SelectMany(input => input.Arrivals), .. inputs.SelectMany(input => input.Learning)],
            Traces: [.. bundle.SelectMany(group => group.Traces).Select(kernels.Trace)],
            Intervals: [.. inputs.SelectMany(input => input.Intervals)],
            Stimuli: [.. bundle.SelectMany(group => group.Stimuli).Select(kernels.Stimulus)],
            Probes: [.. bundle.SelectMany(group => group.Probes)]
        );
    }

    private Kernel[] UpdatesOf(NeuronGroup group)
    {
        IEnumerable<SparseConnection> withCurrents = group.Inputs.Where(input => input.Postsynaptic is not null);
        return [.. withCurrents.Select(kernels.Postsynaptic), kernels.Neurons(group)];
    }

    /// <summary>Each group's inputs in the order declared. Those that are joined follow each other.</summary>
    private ConnectionKernels[] InputsOf(NeuronGroup[] bundle)
    {
        static bool IsApart(SparseConnection input) => input.Store.Matrix is not JoinedMatrix;
        var before = bundle.SelectMany(group => group.Inputs.TakeWhile(IsApart));
        var after = bundle.SelectMany(group => group.Inputs.SkipWhile(IsApart).Where(IsApart));
        var joined = new ConnectionKernels();
        if (bundle[0].Joined is { } inputs)
        {
            joined.Arrivals.Add(new JoinedKernel(inputs));
        }

        return [.. before.Select(kernels.Connection), joined, .. after.Select(kernels.Connection)];
    }

    private sealed record GroupKernels(
        Kernel[] Updates,
        Kernel[] Synapses,
        Kernel[] Traces,
        Kernel[] Intervals,
        Kernel[] Stimuli,
        Probe[] Probes
    );
}

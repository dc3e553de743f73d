using System.Numerics;

namespace Auryn.Net.Gpu;

/// <summary>
/// Takes up to <see cref="Window.MostSteps"/> steps in one upload, at most three launches and as a rule one download,
/// however large the network.
/// </summary>
internal sealed class GpuEngine : IEngine
{
    private readonly Network network;
    private readonly DeviceQueue queue;
    private readonly KernelCompiler compiler;
    private readonly DeviceMemory memory;
    private readonly StagedBuffer tableBuffer;
    private readonly ScratchBuffer snapshots;
    private readonly ScratchBuffer bins;
    private readonly SpikeUpload arrivals;
    private readonly ResultDownload results;
    private Launcher<Extent>? sourceKernel;
    private Launcher<int>? binningKernel;
    private Launcher<int>? stepLoop;
    private NetworkTables? tables;
    private int mostSteps;

    public GpuEngine(Network network, DeviceQueue queue)
    {
        this.network = network;
        this.queue = queue;
        compiler = new(queue);
        memory = new(queue, compiler);
        tableBuffer = new(queue, "the tables of the network");
        snapshots = new(queue, "the presynaptic traces of one window");
        bins = new(queue, "the synaptic events of one window");
        arrivals = new(queue);
        results = new(queue, network.Workload);
    }

    public string Description => queue.Description;

    public void Prepare(int longestWindow)
    {
        try
        {
            memory.Hold(network);
            tables = Describe(Math.Min(longestWindow, Window.MostSteps));
            stepLoop = compiler.LoadStepLoop(tables.Kernels.Kinds);
            sourceKernel = tables.Sources.MostSources > 0 ? compiler.LoadSources(tables.Sources.Kinds) : null;
            binningKernel = tables.Kernels.BinLength > 0 ? compiler.Load<int>(KernelCompiler.Binning) : null;
            snapshots.Reserve(tables.Sources.SnapshotLength * sizeof(float));
            bins.Reserve(tables.Kernels.BinLength * sizeof(long));
            results.Clear();

            long tableBytes = (long)BitOperations.RoundUpToPowerOf2((ulong)tables.Bytes.Length + 1);
            tableBuffer.Reserve(tableBytes);
            tables.Bytes.CopyTo(tableBuffer.Host<byte>(tables.Bytes.Length));
            tableBuffer.Upload(tableBytes);
            memory.Settle();
            queue.Stream.Synchronize();
        }
        catch (AcceleratorException error)
        {
            throw Failure(error);
        }
    }

    public void Advance(long start, int steps)
    {
        try
        {
            for (int done = 0; done < steps; done += mostSteps)
            {
                int part = Math.Min(mostSteps, steps - done);
                Launch(start + done, part);
                results.Receive(start + done, part, firstSample: done);
            }
        }
        catch (AcceleratorException error)
        {
            throw Failure(error);
        }
    }

    public void Dispose()
    {
        try
        {
            using (queue)
            using (tableBuffer)
            using (arrivals)
            using (results)
            using (snapshots)
            using (bins)
            {
                memory.Dispose();
            }
        }
        catch (AcceleratorException error)
        {
            // A device that has failed refuses all further calls, and this must not hide the first error.
            network.RankLog.Warn(Failure(error).Message);
        }
    }

    /// <summary>Writes the tables, for fewer steps at a time if a window's buffers would be too large.</summary>
    private NetworkTables Describe(int steps)
    {
        mostSteps = steps;
        var described = new NetworkTables(network, steps, arrivals, results);
        long traceBytes = described.Sources.SnapshotLength * sizeof(float);
        long largest = Math.Max(described.Kernels.BinLength * sizeof(long), Math.Max(traceBytes, results.Bytes));
        return largest > queue.PageBytes && steps > 1 ? Describe(steps / 2) : described;
    }

    private void Launch(long start, int steps)
    {
        Window window = memory.Settle() with
        {
            Tables = tableBuffer.View,
            Results = results.Clear(),
            Snapshots = snapshots.View.Cast<float>(),
            Bins = bins.View.Cast<long>(),
            Start = start,
            Steps = steps,
        };
        arrivals.Send(ref window);
        queue.Launch(sourceKernel!, queue.GroupsFor(tables!.Sources.MostSources), window, tables.SourceEntries);
        queue.Launch(binningKernel!, binningKernel is null ? 0 : window.Jobs.Count, window, window.Jobs.First);
        queue.Launch(stepLoop!, tables.Tiles.Count, window, tables.Tiles.First);
        memory.AfterWindow();
    }

    private SpikeNetException Failure(AcceleratorException error) =>
        new($"{Description} has failed on rank {network.Ranks.Rank}: {DriverErrors.Describe(error)}", error);
}

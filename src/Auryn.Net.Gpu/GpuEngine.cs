using System.Numerics;

namespace Auryn.Net.Gpu;

/// <summary>Takes a window in one upload, at most two launches and one download, however large the network.</summary>
internal sealed class GpuEngine : IEngine
{
    private readonly Network network;
    private readonly DeviceQueue queue;
    private readonly KernelCompiler compiler;
    private readonly DeviceMemory memory;
    private readonly StagedBuffer tableBuffer;
    private readonly SpikeUpload arrivals;
    private readonly ResultDownload results;
    private Action<AcceleratorStream, KernelConfig, Window, Extent>? sourceKernel;
    private Action<AcceleratorStream, KernelConfig, Window, int>? stepLoop;
    private NetworkTables? tables;
    private MemoryBuffer? snapshots;

    public GpuEngine(Network network, DeviceQueue queue)
    {
        (this.network, this.queue, compiler) = (network, queue, new(queue));
        (memory, tableBuffer) = (new(queue, compiler), new(queue, "the tables of the network"));
        (arrivals, results) = (new(queue), new(queue, network.Workload));
    }

    public string Description => queue.Description;

    public void Prepare(int longestWindow)
    {
        try
        {
            memory.Hold(network);
            tables = new(network, longestWindow, arrivals, results);
            stepLoop = compiler.LoadStepLoop(tables.Kinds);
            sourceKernel = tables.MostSources > 0 ? compiler.Load<Extent>(KernelCompiler.Sources) : null;
            ReserveSnapshots(Math.Max(1, tables.SnapshotLength) * sizeof(float));
            results.Reserve();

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
            Window window = memory.Settle() with
            {
                Tables = tableBuffer.View,
                Results = results.Reserve(),
                Snapshots = snapshots!.AsRawArrayView().Cast<float>(),
                Start = start,
                Steps = steps,
            };
            arrivals.Send(ref window);
            queue.Launch(sourceKernel!, queue.GroupsFor(tables!.MostSources), window, tables.Sources);
            queue.Launch(stepLoop!, tables.Tiles.End - tables.Tiles.First, window, tables.Tiles.First);
            memory.AfterWindow();
            results.Receive(start, steps);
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

    private SpikeNetException Failure(AcceleratorException error) =>
        new($"{Description} has failed on rank {network.Ranks.Rank}: {error.Message}", error);

    private void ReserveSnapshots(long bytes)
    {
        if (snapshots is null || snapshots.LengthInBytes < bytes)
        {
            queue.Free(snapshots);
            snapshots = null;
            snapshots = queue.Allocate(bytes, "the presynaptic traces of one window");
        }
    }
}

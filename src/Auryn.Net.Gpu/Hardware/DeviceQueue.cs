using ILGPU.Backends;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Auryn.Net.Gpu;

/// <summary>
/// An open device. Every copy and launch goes through its one stream, and so happens in the order asked for.
/// </summary>
internal sealed class DeviceQueue : IDisposable
{
    private const int GroupsPerMultiprocessor = 16;
    private const int MostItemsPerThread = 64;
    private const int SmallestWarp = 2;
    private const long Unlimited = 1L << 60;
    private const string Remedy = "Use more ranks and GPUs, or the location ZeroCopy for a large connection.";
    private readonly Context context;
    private readonly Workload workload;
    private readonly long capacity;
    private long allocated;
    private int groupSize;

    private DeviceQueue(
        Context context,
        Accelerator accelerator,
        GpuDevice device,
        string description,
        Workload workload
    )
    {
        this.workload = workload;
        this.context = context;
        Accelerator = accelerator;
        Traffic = device.Traffic;
        Description = description;
        Emulator = device.Emulator;
        Stream = accelerator.CreateStream();
        groupSize = Emulator?.Threads ?? Math.Min(Tile.Size, accelerator.MaxNumThreadsPerGroup);
        capacity = Emulator?.Memory ?? CapacityOf(accelerator);
        long largest = accelerator.Device is CLDevice openCL
            ? openCL.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE)
            : Unlimited;
        PageBytes = Math.Min(largest, device.LargestBuffer) / Heap.Alignment * Heap.Alignment;
        MapsHostMemory = Emulator?.MapsHostMemory
            ?? accelerator.Device is CudaDevice { SupportsMappingHostMemory: true };
    }

    public Accelerator Accelerator { get; }

    public Emulator? Emulator { get; }

    public AcceleratorStream Stream { get; }

    public Traffic Traffic { get; }

    public string Description { get; }

    public bool MapsHostMemory { get; }

    /// <summary>The most bytes of one buffer.</summary>
    public long PageBytes { get; }

    /// <summary>The most bytes that a new heap can have.</summary>
    public long Room => Math.Min(capacity - allocated, Window.Pages * PageBytes);

    public static DeviceQueue Open(GpuDevice device, Network network)
    {
        Context context = KernelCompiler.Configure().ToContext();
        try
        {
            (GpuInfo chosen, string description) = device.Emulator is { } emulator
                ? (new CPUDevice(Math.Max(emulator.Threads, SmallestWarp), 1, 1), "GPU emulated on the CPU")
                : GpuSearch.Choose(device, network);
            network.RankLog.Note(
                $"Rank {network.Ranks.Rank}, number {network.Ranks.RankOnNode} on {Environment.MachineName}, "
                    + $"uses: {description}."
            );
            return new(context, chosen.CreateAccelerator(context), device, description, network.Workload);
        }
        catch (Exception error)
        {
            context.Dispose();
            if (error is AcceleratorException refusal)
            {
                throw new SpikeNetException(
                    $"The GPU of rank {network.Ranks.Rank} cannot be opened: {DriverErrors.Describe(refusal)}",
                    error
                );
            }

            throw;
        }
    }

    /// <summary>Refuses what does not fit, in one buffer or in several.</summary>
    public void RequireRoom(long bytes, string purpose, int buffers)
    {
        if (bytes > Math.Min(capacity - allocated, buffers * PageBytes))
        {
            string limit =
                bytes > capacity - allocated
                    ? ""
                    : $", in buffers of at most {ByteSize.Of(PageBytes)}, {buffers} for this";
            throw new InputException($"{Shortage(bytes, purpose)}{limit}. {Remedy}");
        }
    }

    public MemoryBuffer Allocate(long bytes, string purpose)
    {
        RequireRoom(bytes, purpose, buffers: 1);
        try
        {
            MemoryBuffer buffer = Accelerator.AllocateRaw(bytes, 1);
            allocated += bytes;
            workload.PeakDeviceMemory = Math.Max(workload.PeakDeviceMemory, allocated);
            return buffer;
        }
        catch (AcceleratorException error)
        {
            throw new InputException(
                $"{Shortage(bytes, purpose)}. {Remedy} Another process may have taken some since; "
                    + $"the driver says: {DriverErrors.Describe(error)}",
                error
            );
        }
    }

    public void Free(MemoryBuffer? buffer)
    {
        if (buffer is not null)
        {
            Stream.Synchronize();
            allocated -= buffer.LengthInBytes;
            buffer.Dispose();
        }
    }

    /// <summary>
    /// Host memory as the source or target of a copy. It must be exactly the bytes to copy: ILGPU's OpenCL copies take
    /// their length from the whole host buffer, whichever part of it they are given.
    /// </summary>
    public MemoryBuffer Wrap(nint address, long bytes) => CPUMemoryBuffer.Create(Accelerator, address, bytes, 1);

    /// <summary>Starts a copy. The host's bytes must stay as they are until the stream has been waited for.</summary>
    public void Upload(MemoryBuffer host, MemoryBuffer device, long offset)
    {
        device.CopyFrom(Stream, host.AsRawArrayView(), offset);
        Traffic.Uploads++;
        Traffic.Bytes += host.LengthInBytes;
    }

    /// <summary>Copies, and waits for it and all before it.</summary>
    public void Download(MemoryBuffer host, MemoryBuffer device, long offset)
    {
        device.CopyTo(Stream, offset, host.AsRawArrayView());
        Stream.Synchronize();
        Traffic.Downloads++;
        Traffic.Bytes += host.LengthInBytes;
    }

    public ILGPU.Runtime.Kernel Load(CompiledKernel code)
    {
        ILGPU.Runtime.Kernel kernel;
        try
        {
            kernel = Accelerator.LoadKernel(code);
        }
        catch (AcceleratorException error)
        {
            string log = DriverErrors.BuildLog(Accelerator, code);
            throw new SpikeNetException(
                $"The driver of {Description} refuses a kernel: {DriverErrors.Describe(error)}."
                    + (log.Length > 0 ? $" Its build log says:\n{log}" : ""),
                error
            );
        }

        // OpenCL may allow a kernel with many registers fewer threads than the device's maximum. A tile works with any
        // number.
        groupSize =
            Accelerator is CLAccelerator ? Math.Min(groupSize, Accelerator.EstimateGroupSize(kernel)) : groupSize;
        return kernel;
    }

    /// <summary>Enough thread groups to fill the device, for a kernel whose threads stride over some items.</summary>
    public int GroupsFor(long items)
    {
        long oneEach = (items + Tile.Size - 1) / Tile.Size;
        long filling = Accelerator.NumMultiprocessors * GroupsPerMultiprocessor;
        return (int)Math.Min(oneEach, Math.Max(filling, oneEach / MostItemsPerThread));
    }

    public void Launch<TArgument>(Launcher<TArgument> kernel, int groups, in Window window, TArgument argument)
    {
        // Hardware refuses an empty grid.
        if (groups > 0)
        {
            kernel(Stream, new(groups, groupSize), window, argument);
            Traffic.Launches++;
        }
    }

    public void Clear(MemoryBuffer buffer, long bytes) => buffer.MemSet(Stream, 0, 0, bytes);

    public void Dispose()
    {
        Accelerator.Dispose();
        context.Dispose();
    }

    /// <summary>A driver that runs on the CPU takes the host's memory, of which Mesa's reports only 2 GB.</summary>
    private static long CapacityOf(Accelerator accelerator) =>
        accelerator is CudaAccelerator cuda ? cuda.GetFreeMemory()
        : accelerator.Device is CLDevice { DeviceType: CLDeviceType.CL_DEVICE_TYPE_CPU }
            ? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes
        : accelerator.MemorySize;

    private string Shortage(long bytes, string purpose) =>
        $"The model does not fit on {Description}: {purpose} need {ByteSize.Of(bytes)}, "
        + $"and {ByteSize.Of(capacity - allocated)} of {ByteSize.Of(capacity)} are free";
}

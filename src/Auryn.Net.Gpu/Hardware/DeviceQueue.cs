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
    private readonly Context context;
    private readonly long capacity;
    private long allocated;
    private int groupSize;

    private DeviceQueue(Context context, Accelerator accelerator, GpuDevice device, string description)
    {
        (this.context, Accelerator, Traffic, Description) = (context, accelerator, device.Traffic, description);
        (Emulator, Stream, groupSize) = (
            device.Emulator,
            accelerator.CreateStream(),
            Math.Min(Tile.Size, accelerator.MaxNumThreadsPerGroup)
        );
        capacity = device.Emulator?.Memory
            ?? (accelerator as CudaAccelerator)?.GetFreeMemory()
            ?? accelerator.MemorySize;
        LargestBuffer = accelerator.Device is CLDevice openCL
            ? openCL.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE)
            : long.MaxValue;
        MapsHostMemory = device.Emulator?.MapsHostMemory
            ?? accelerator.Device is CudaDevice { SupportsMappingHostMemory: true };
    }

    public Accelerator Accelerator { get; }

    public Emulator? Emulator { get; }

    public AcceleratorStream Stream { get; }

    public Traffic Traffic { get; }

    public string Description { get; }

    public bool MapsHostMemory { get; }

    /// <summary>The most bytes that the next buffer can have.</summary>
    public long Room => Math.Min(capacity - allocated, LargestBuffer);

    private long LargestBuffer { get; }

    public static DeviceQueue Open(GpuDevice device, Network network)
    {
        Context context = KernelCompiler.Configure().ToContext();
        try
        {
            (GpuInfo chosen, string description) = device.Emulator is { } emulator
                ? (new CPUDevice(emulator.Threads, 1, 1), "GPU emulated on the CPU")
                : Choose(GpuSearch.Visible, device.Index, network);
            network.RankLog.Note(
                $"Rank {network.Ranks.Rank}, number {network.Ranks.RankOnNode} on {Environment.MachineName}, uses: {description}."
            );
            return new(context, chosen.CreateAccelerator(context), device, description);
        }
        catch (Exception error)
        {
            context.Dispose();
            if (error is AcceleratorException)
            {
                throw new SpikeNetException(
                    $"The GPU of rank {network.Ranks.Rank} cannot be opened: {error.Message}",
                    error
                );
            }

            throw;
        }
    }

    public MemoryBuffer Allocate(long bytes, string purpose)
    {
        string Refusal() =>
            $"The model does not fit on {Description}: {purpose} need {ByteSize.Of(bytes)}, and {ByteSize.Of(capacity - allocated)} of {ByteSize.Of(capacity)} are free"
            + (bytes > LargestBuffer ? $", at most {ByteSize.Of(LargestBuffer)} in one piece" : "")
            + ". Use more ranks and GPUs, or the location ZeroCopy for a large connection.";
        if (bytes > Room)
        {
            throw new InputException(Refusal());
        }

        try
        {
            MemoryBuffer buffer = Accelerator.AllocateRaw(bytes, 1);
            allocated += bytes;
            return buffer;
        }
        catch (AcceleratorException error)
        {
            throw new InputException(
                $"{Refusal()} Another process may have taken some since; the driver says: {error.Message}",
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
        ILGPU.Runtime.Kernel kernel = Accelerator.LoadKernel(code);

        // OpenCL may allow a kernel with many registers fewer threads than the device's maximum. A tile works with any
        // number.
        groupSize =
            Accelerator is CLAccelerator ? Math.Min(groupSize, Accelerator.EstimateGroupSize(kernel)) : groupSize;
        return kernel;
    }

    /// <summary>Enough thread groups to fill the device, for a kernel whose threads stride over some items.</summary>
    public int GroupsFor(long items) =>
        (int)Math.Min((items + Tile.Size - 1) / Tile.Size, Accelerator.NumMultiprocessors * GroupsPerMultiprocessor);

    public void Launch<TArgument>(
        Action<AcceleratorStream, KernelConfig, Window, TArgument> kernel,
        int groups,
        in Window window,
        TArgument argument
    )
    {
        // Hardware refuses an empty grid.
        if (groups > 0)
        {
            kernel(Stream, new(groups, groupSize), window, argument);
            Traffic.Launches++;
        }
    }

    public void Dispose()
    {
        Accelerator.Dispose();
        context.Dispose();
    }

    private static (GpuInfo, string) Choose(GpuInfo[] visible, int? wanted, Network network)
    {
        int rankOnNode = network.Ranks.RankOnNode,
            index = GpuSearch.Pick(
                [.. visible.Select(gpu => gpu.AcceleratorType)],
                wanted,
                rankOnNode,
                GpuSearch.Restrictions
            );
        if (wanted is null && index != rankOnNode && (visible.Length > 1 || GpuSearch.Restrictions.Length == 0))
        {
            network.RankLog.Warn(
                $"{Environment.MachineName} has more ranks than GPUs, so rank {network.Ranks.Rank} shares GPU {index}. Start one rank per GPU."
            );
        }

        return (visible[index], $"GPU {index}, {GpuSearch.Describe(visible[index])}");
    }
}

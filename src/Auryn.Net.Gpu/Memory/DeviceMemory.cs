namespace Auryn.Net.Gpu;

/// <summary>Keeps a network's arrays on the device, from one change of the network to the next.</summary>
internal sealed class DeviceMemory(DeviceQueue queue, KernelCompiler compiler) : IDisposable
{
    private readonly Heap resident = new(queue, isMapped: false);
    private readonly Heap mapped = new(queue, isMapped: true);

    // Kernels always need a heap to point at.
    private readonly HostArray<byte> anchor = new(0);
    private Launcher<VectorJob>? vectorKernel;
    private DeviceCopy[] changing = [];

    public DeviceQueue Queue => queue;

    /// <summary>The copies that the host has touched since the last launch.</summary>
    public List<DeviceCopy> Pending { get; } = [];

    public static long AddressOf(HostArray? array) => array is null ? Window.None : ((DeviceCopy)array.Device!).Address;

    public void Hold(Network network)
    {
        var uses = new Dictionary<HostArray, (MemoryLocation Location, bool Changes)> { [anchor] = default };
        void Use(NetworkPart part, MemoryLocation location, bool changes, IEnumerable<HostArray?> arrays)
        {
            RequireUsable(part, location);
            foreach (HostArray array in arrays.OfType<HostArray>())
            {
                uses.TryAdd(array, (location, changes));
            }
        }

        foreach (NeuronGroup group in network.Groups.OfType<NeuronGroup>())
        {
            Use(
                group,
                network.Location,
                changes: true,
                [group.State.Values, .. group.Traces.Select(trace => trace.Values)]
            );
            Use(
                group,
                network.Location,
                changes: false,
                [group.Ids, .. group.Stimuli.Select(stimulus => stimulus.Gains)]
            );
        }

        foreach (SparseConnection connection in network.Connections)
        {
            // The CPU engine needs no column index for a dynamic matrix, so it may be missing.
            ConnectionMatrix matrix = connection.Rows;
            (matrix as SparseMatrix)?.Unpack();
            _ = connection.IsLearning ? (matrix as SparseMatrix)?.ColumnIndex : null;
            Use(connection, connection.Location, changes: false, matrix.Structure);
            Use(connection, connection.Location, connection.IsLearning, matrix.States.Select(state => state.Values));
            Use(connection, connection.Location, changes: true, [connection.Postsynaptic?.State.Values]);
        }

        foreach (Heap heap in (Heap[])[resident, mapped])
        {
            HostArray[] arrays =
            [
                .. uses.Keys.Where(array => (uses[array].Location == MemoryLocation.ZeroCopy) == (heap == mapped)),
            ];
            heap.Hold(arrays, (array, offset) => new(this, heap, array, offset, uses[array].Location));
        }

        changing = [.. uses.Where(use => use.Value.Changes).Select(use => (DeviceCopy)use.Key.Device!)];
    }

    /// <summary>
    /// Brings the device up to date, and returns a window of no steps in which only the heaps are set.
    /// </summary>
    public Window Settle()
    {
        foreach (DeviceCopy copy in Pending)
        {
            copy.Settle();
        }

        Pending.Clear();

        // OpenCL wants a buffer for every view, used or not.
        ArrayView<byte> heap = resident.Pages[0].AsRawArrayView();
        return new()
        {
            Page0 = heap,
            Page1 = Page(1),
            Page2 = Page(2),
            Page3 = mapped.Pages.Count > 0 ? mapped.Pages[0].AsRawArrayView() : Page(3),
            PageBytes = queue.PageBytes,
            Bins = heap.Cast<long>(),
            Tables = heap,
            Arrivals = heap.Cast<int>(),
            Results = heap.Cast<int>(),
            Snapshots = heap.Cast<float>(),
        };
    }

    public void AfterWindow()
    {
        foreach (DeviceCopy copy in changing)
        {
            copy.ChangedOnDevice();
        }
    }

    public void Apply(VectorJob job) =>
        queue.Launch(
            vectorKernel ??= compiler.Load<VectorJob>(KernelCompiler.Vectors),
            queue.GroupsFor(job.Length),
            Settle(),
            job
        );

    /// <summary>Leaves all values readable on the host, as the CPU engine does.</summary>
    public void Dispose()
    {
        try
        {
            mapped.Empty();
            resident.Empty();
        }
        finally
        {
            mapped.Dispose();
            resident.Dispose();
        }
    }

    private ArrayView<byte> Page(int page) => resident.Pages[Math.Min(page, resident.Pages.Count - 1)].AsRawArrayView();

    private void RequireUsable(NetworkPart part, MemoryLocation location) =>
        part.Blame(() =>
        {
            Check.That(
                location != MemoryLocation.Host,
                "The location Host keeps nothing on the GPU, which therefore cannot run it. "
                    + "Use HostDevice, Device or ZeroCopy, or the CPU engine."
            );
            Check.That(
                location != MemoryLocation.ZeroCopy || queue.MapsHostMemory,
                $"The location ZeroCopy needs a CUDA device that maps host memory, and {queue.Description} does not. "
                    + "Use HostDevice or Device."
            );
        });
}

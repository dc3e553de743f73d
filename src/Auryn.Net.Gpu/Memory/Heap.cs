namespace Auryn.Net.Gpu;

/// <summary>
/// One block that holds many arrays: in the device's memory, or in host memory that the device reads in place.
/// </summary>
internal sealed class Heap(DeviceQueue queue, bool isMapped) : IDisposable
{
    public const int Alignment = 256;
    private readonly Dictionary<HostArray, DeviceCopy> copies = [];
    private readonly List<MemoryBuffer> pages = [];
    private LockedMemory? locked;
    private long length;

    /// <summary>
    /// The block's buffers, none until it has been given an array. All but the last have
    /// <see cref="DeviceQueue.PageBytes"/>.
    /// </summary>
    public IReadOnlyList<MemoryBuffer> Pages => pages;

    /// <summary>Where the host finds a mapped heap; 0 for one on the device.</summary>
    public nint HostAddress => locked?.Address ?? 0;

    /// <summary>
    /// Holds exactly these arrays from now on. Those that it has already stay where they are, unless it must grow.
    /// </summary>
    public void Hold(IReadOnlyCollection<HostArray> arrays, Func<HostArray, long, DeviceCopy> createCopy)
    {
        Evict([.. copies.Keys.Except(arrays)]);
        if (!TryPlace(arrays, createCopy))
        {
            // Going by way of the host, the old block and the new one never have to fit side by side.
            Evict([.. copies.Keys]);
            Grow(arrays.Sum(SizeOf));
            TryPlace(arrays, createCopy);
        }
    }

    /// <summary>Gives all arrays back to the host, with their current values.</summary>
    public void Empty() => Evict([.. copies.Keys]);

    public void Dispose()
    {
        pages.ForEach(page => page.Dispose());
        pages.Clear();
        locked?.Dispose();
        locked = null;
        length = 0;
    }

    /// <summary>Even an empty array gets an address of its own.</summary>
    private static long SizeOf(HostArray array) =>
        (array.Bytes + HostArray.Slack + Alignment - 1) / Alignment * Alignment;

    private void Evict(HostArray[] arrays)
    {
        foreach (HostArray array in arrays)
        {
            copies[array].Detach();
            copies.Remove(array);
        }
    }

    private bool TryPlace(IEnumerable<HostArray> arrays, Func<HostArray, long, DeviceCopy> createCopy)
    {
        List<(long Start, long End)> taken =
        [
            .. copies.Select(pair => (pair.Value.Offset, pair.Value.Offset + SizeOf(pair.Key))).Order(),
        ];
        foreach (HostArray array in arrays.Where(array => !copies.ContainsKey(array)))
        {
            long start = 0;
            int next = 0;
            while (next < taken.Count && start + SizeOf(array) > taken[next].Start)
            {
                start = taken[next++].End;
            }

            if (start + SizeOf(array) > length)
            {
                return false;
            }

            taken.Insert(next, (start, start + SizeOf(array)));
            copies[array] = createCopy(array, start);
        }

        return true;
    }

    /// <summary>
    /// A heap that has had to grow once holds something that keeps growing, so it then takes room to spare.
    /// </summary>
    private void Grow(long needed)
    {
        const string Purpose = "this rank's neurons and synapses";
        long spare = length == 0 ? 0 : needed / 2;
        if (isMapped)
        {
            Dispose();
            locked = new(queue, needed + spare);
            length = needed + spare;
            pages.Add(queue.Wrap(locked.DeviceAddress, length));
            return;
        }

        pages.ForEach(queue.Free);
        pages.Clear();
        length = 0;
        queue.RequireRoom(needed, Purpose, Window.Pages);
        long wanted = needed + Math.Min((queue.Room - needed) / 2, spare);
        while (length < wanted)
        {
            pages.Add(queue.Allocate(Math.Min(queue.PageBytes, wanted - length), Purpose));
            length += pages[^1].LengthInBytes;
        }
    }
}

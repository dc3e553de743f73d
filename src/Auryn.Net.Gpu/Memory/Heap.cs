namespace Auryn.Net.Gpu;

/// <summary>
/// One block that holds many arrays: in the device's memory, or in host memory that the device reads in place.
/// </summary>
internal sealed class Heap(DeviceQueue queue, bool isMapped) : IDisposable
{
    private const int Alignment = 256;
    private readonly Dictionary<HostArray, DeviceCopy> copies = [];
    private LockedMemory? locked;

    /// <summary>Null until the heap has been given an array.</summary>
    public MemoryBuffer? Buffer { get; private set; }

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
        Buffer?.Dispose();
        locked?.Dispose();
        (Buffer, locked) = (null, null);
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
            (long start, int next) = (0, 0);
            while (next < taken.Count && start + SizeOf(array) > taken[next].Start)
            {
                start = taken[next++].End;
            }

            if (start + SizeOf(array) > (Buffer?.LengthInBytes ?? 0))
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
        long spare = Buffer is null ? 0 : needed / 2;
        if (isMapped)
        {
            Dispose();
            locked = new(queue, needed + spare);
            Buffer = queue.Wrap(locked.DeviceAddress, needed + spare);
        }
        else
        {
            queue.Free(Buffer);
            Buffer = null;
            Buffer = queue.Allocate(
                needed + Math.Clamp((queue.Room - needed) / 2, 0, spare),
                "this rank's neurons and synapses"
            );
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu;

/// <summary>
/// Packs entries of any type into the bytes of <see cref="Window.Tables"/>, each at a multiple of its own size.
/// </summary>
internal sealed class TableWriter
{
    private readonly List<byte> bytes = [];

    public ReadOnlySpan<byte> Bytes => CollectionsMarshal.AsSpan(bytes);

    /// <summary>Returns their indices for <see cref="Window.Entry"/>.</summary>
    public Extent Add<T>(params ReadOnlySpan<T> entries)
        where T : unmanaged
    {
        int first = Append(MemoryMarshal.AsBytes(entries), Unsafe.SizeOf<T>());
        return new(first, first + entries.Length);
    }

    public void Replace(int index, int value) =>
        MemoryMarshal.Cast<byte, int>(CollectionsMarshal.AsSpan(bytes))[index] = value;

    /// <summary>Adds the boxed struct of a model or rule, and returns its index.</summary>
    public unsafe int AddModel(NetworkPart part, object model)
    {
        ModelAccess.RequirePlainNumbers(part, model.GetType());
        int size = RuntimeHelpers.SizeOf(model.GetType().TypeHandle);
        using var pinned = new PinnedGCHandle<object>(model);
        return Append(new(pinned.GetAddressOfObjectData(), size), size);
    }

    private int Append(ReadOnlySpan<byte> entries, int size)
    {
        int first = (bytes.Count + size - 1) / size;
        CollectionsMarshal.SetCount(bytes, first * size);
        bytes.AddRange(entries);
        return first;
    }
}

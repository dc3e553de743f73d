namespace Auryn.Net.Gpu;

/// <summary>Neuron indices of 2 or 4 bytes each, in ascending runs.</summary>
internal readonly struct SortedIndices(ArrayView<byte> bytes, int width)
{
    public int this[long position] =>
        width == sizeof(ushort) ? bytes.Cast<ushort>()[position] : bytes.Cast<int>()[position];

    /// <summary>The first position of a run whose index is not below a given one.</summary>
    public long LowerBound(long first, long end, int index)
    {
        while (first < end)
        {
            long middle = (first + end) >> 1;
            if (this[middle] < index)
            {
                first = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        return first;
    }
}

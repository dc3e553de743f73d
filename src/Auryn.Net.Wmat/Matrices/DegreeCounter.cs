using System.Runtime.InteropServices;

namespace SpikeNet.Wmat;

/// <summary>
/// Counts synapses per neuron, in memory that follows the ids seen and not the size that a header claims.
/// </summary>
internal sealed class DegreeCounter
{
    private const int MostDenseIds = 1 << 22;

    private readonly Dictionary<int, long> sparse = [];
    private long[] dense = [];

    public void Add(int id)
    {
        if (id >= MostDenseIds)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sparse, id, out _)++;
            return;
        }

        if (id >= dense.Length)
        {
            Array.Resize(ref dense, Math.Min(MostDenseIds, 2 * (id + 1)));
        }

        dense[id]++;
    }

    public Summary Summarise(int neurons)
    {
        var degrees = new Summary();
        foreach (long degree in dense.Concat(sparse.Values).Where(degree => degree > 0))
        {
            degrees.Add(degree);
        }

        degrees.Add(0, neurons - degrees.Count);
        return degrees;
    }
}

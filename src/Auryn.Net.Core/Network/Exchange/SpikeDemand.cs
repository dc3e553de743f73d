using System.Collections;

namespace Auryn.Net;

/// <summary>The neurons of one group whose spikes this rank needs.</summary>
internal sealed class SpikeDemand
{
    /// <summary>Null for all of them.</summary>
    private readonly BitArray? needed;

    /// <summary>Looks through the rows of the group's connections.</summary>
    /// <param name="group">The group.</param>
    /// <param name="outputs">The connections from it.</param>
    /// <param name="isListenedTo">Whether a monitor on this rank asks for the ids of its spikes.</param>
    public SpikeDemand(SpikingGroup group, IEnumerable<SparseConnection> outputs, bool isListenedTo)
    {
        Group = group;
        Count = group.Size;
        ConnectionMatrix[] matrices =
        [
            .. outputs.Where(output => output.Target.Own.Count > 0).Select(output => output.Store.Matrix),
        ];

        // A dynamic matrix may gain a synapse at any time.
        if (isListenedTo || Array.Exists(matrices, matrix => matrix is DynamicMatrix))
        {
            return;
        }

        var sources = new BitArray(matrices.Length > 0 ? group.Size : 0);
        int count = matrices.Sum(matrix => MarkSources(matrix, sources));

        // A list of most of the group would cost its owners more than the spikes that it saves.
        if (count <= group.Size / 2)
        {
            needed = sources;
            Count = count;
        }
    }

    public SpikingGroup Group { get; }

    public int Count { get; }

    public bool IsAll => needed is null;

    /// <summary>The ascending ids, unless all are needed.</summary>
    public IEnumerable<int> Neurons => Enumerable.Range(0, needed?.Length ?? 0).Where(neuron => needed![neuron]);

    /// <summary>Returns how many had not been marked.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static int MarkSources(ConnectionMatrix matrix, BitArray sources)
    {
        int added = 0;
        for (int pre = 0; pre < sources.Length; pre++)
        {
            if (!sources[pre] && matrix.OpenRow(pre).MoveNext())
            {
                sources[pre] = true;
                added++;
            }
        }

        return added;
    }
}

namespace Auryn.Net.Gpu;

/// <summary>A batch of events in a group's memory, as a linked list for each neuron of the tile.</summary>
internal static class EventLists
{
    public const int End = -1;

    /// <summary>Any thread may add to any list.</summary>
    public static void Add(GroupMemory shared, int index, long packed)
    {
        shared.Event(index) = packed;
        shared.Link(index) = Atomic.Exchange(ref shared.Head(SynapticEvent.Neuron(packed)), index);
    }

    /// <summary>
    /// Empties a neuron's list, and returns the first of its events in ascending order. They were added in roughly that
    /// order, so most go straight to the front.
    /// </summary>
    public static int TakeSorted(GroupMemory shared, int neuron)
    {
        int sorted = End;
        int index = shared.Head(neuron);
        shared.Head(neuron) = End;
        while (index != End)
        {
            int unsorted = shared.Link(index);
            int before = End;
            int after = sorted;
            while (after != End && shared.Event(after) < shared.Event(index))
            {
                before = after;
                after = shared.Link(after);
            }

            shared.Link(index) = after;
            if (before == End)
            {
                sorted = index;
            }
            else
            {
                shared.Link(before) = index;
            }

            index = unsorted;
        }

        return sorted;
    }
}

using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// While spikes go only to their targets, a rank's spikes in flight and presynaptic traces are right only for the
/// sources that it needs, and for its own neurons. This fetches the rest from their owners.
/// </summary>
internal static class SourceRepair
{
    private const int ValuesPerSum = 1 << 18;

    /// <summary>Collective.</summary>
    public static void Run(Network network)
    {
        network.Groups.ForEach(RepairSpikes);
        foreach (Trace trace in network.Connections.SelectMany(input => input.Plasticity?.Pre ?? []).Distinct())
        {
            RepairTrace(trace, network.Ranks);
        }

        network.Changed();
    }

    private static void RepairSpikes(SpikingGroup group)
    {
        long first = group.Network.Clock - group.StepsInFlight;
        List<InFlight> own = [];
        for (int step = 0; step < group.StepsInFlight; step++)
        {
            own.AddRange(group.History[first + step].ToArray().Where(group.Owns).Select(id => new InFlight(step, id)));
        }

        InFlight[][] all = group.Network.Ranks.Gather<InFlight>(Collective.Routes, [.. own]);
        ILookup<int, int> ids = all.SelectMany(rank => rank).ToLookup(spike => spike.Step, spike => spike.Id);
        long total = group.History.Total;
        group.RestoreSpikes([.. Enumerable.Range(0, group.StepsInFlight).Select(step => ids[step].Order().ToArray())]);
        group.History.Total = total;
    }

    /// <summary>Only the owner adds a value's bits to the sum, so they arrive as they are.</summary>
    private static void RepairTrace(Trace trace, Communicator ranks)
    {
        SpikingGroup source = trace.Key.Group;
        for (long first = 0; first < trace.Count; first += ValuesPerSum)
        {
            int count = (int)Math.Min(ValuesPerSum, trace.Count - first);
            Span<int> bits = MemoryMarshal.Cast<float, int>(trace.Values.Write(first, count));
            for (int at = 0; at < count; at++)
            {
                bits[at] = source.Owns((int)((first + at) % source.Size)) ? bits[at] : 0;
            }

            ranks.Sum(Collective.Routes, bits).CopyTo(bits);
        }
    }

    private readonly record struct InFlight(int Step, int Id);
}

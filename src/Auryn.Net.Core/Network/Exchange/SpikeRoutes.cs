namespace Auryn.Net;

/// <summary>
/// The processes that have asked for the spikes of each of this rank's neurons. Its own process always gets them, so
/// that what a rank knows of its own neurons is whole.
/// </summary>
internal sealed class SpikeRoutes
{
    private const int WholeGroup = -1;

    private readonly GroupRoutes[] groups;
    private readonly Parcels parcels;
    private readonly int[] cursors;

    /// <summary>Collective: tells the owners of the neurons that this rank needs.</summary>
    public SpikeRoutes(Communicator ranks, SpikeDemand[] demands)
    {
        parcels = new(ranks.Processes);
        cursors = new int[ranks.Processes];
        Request[][] requests = ranks.AllToAll(Collective.Routes, Ask(demands, ranks.Size));
        groups = [.. demands.Select(demand => new GroupRoutes(demand.Group, ranks.Rank / ranks.Threads))];

        // Those that take a whole group must be known first, so that no spike reaches them twice.
        ForEach(requests, ranks.Threads, (group, neuron, process) => group.NoteWhole(neuron, process));
        ForEach(requests, ranks.Threads, (group, neuron, process) => group.Count(neuron, process));
        Array.ForEach(groups, group => group.Allocate());
        ForEach(requests, ranks.Threads, (group, neuron, process) => group.Add(neuron, process));
    }

    /// <summary>Sorts the keys of this rank's spikes in a window into a parcel for each process.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Parcels Address(ReadOnlySpan<int> keys, long start, int steps)
    {
        Array.Clear(parcels.Counts);
        Deal(keys, start, steps, parcels.Counts, words: []);
        parcels.Arrange();
        parcels.Offsets.CopyTo(cursors, 0);
        Deal(keys, start, steps, cursors, parcels.Words);
        return parcels;
    }

    private static Request[][] Ask(SpikeDemand[] demands, int ranks)
    {
        void ForEachRequest(Action<int, Request> action)
        {
            foreach ((int group, SpikeDemand demand) in demands.Index())
            {
                for (int rank = 0; demand.IsAll && rank < ranks; rank++)
                {
                    action(rank, new(group, WholeGroup));
                }

                foreach (int neuron in demand.Neurons)
                {
                    action(demand.Group.OwnerOf(neuron), new(group, neuron));
                }
            }
        }

        int[] counts = new int[ranks];
        ForEachRequest((owner, _) => counts[owner]++);
        Request[][] toEach = Array.ConvertAll(counts, count => count == 0 ? [] : new Request[count]);
        ForEachRequest((owner, request) => toEach[owner][--counts[owner]] = request);
        return toEach;
    }

    /// <summary>Moves on each process's cursor, and writes the key there unless this pass only counts.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Deal(int key, ReadOnlySpan<int> processes, int[] cursors, Span<int> words)
    {
        foreach (int process in processes)
        {
            int at = cursors[process]++;
            if (!words.IsEmpty)
            {
                words[at] = key;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Deal(ReadOnlySpan<int> keys, long start, int steps, int[] cursors, Span<int> words)
    {
        int next = 0;
        foreach (GroupRoutes group in groups)
        {
            for (long step = start; step < start + steps; step++)
            {
                foreach (int local in group.Fired[step])
                {
                    Deal(keys[next], group.TakersOfAll, cursors, words);
                    Deal(keys[next], group.TakersOf(local), cursors, words);
                    next++;
                }
            }
        }
    }

    private void ForEach(Request[][] requests, int threads, Action<GroupRoutes, int, int> action)
    {
        for (int rank = 0; rank < requests.Length; rank++)
        {
            foreach (Request request in requests[rank])
            {
                action(groups[request.Group], request.Neuron, rank / threads);
            }
        }
    }

    private readonly record struct Request(int Group, int Neuron);

    /// <summary>Requests come by ascending process, so a second thread's repeats the neuron's last.</summary>
    private sealed class GroupRoutes(SpikingGroup group, int ownProcess)
    {
        private readonly HashSet<int> takersOfAll = [ownProcess];
        private readonly int[] starts = new int[group.Own.Count + 1];
        private readonly int[] lengths = new int[group.Own.Count];
        private int[] lastTakers = [.. Enumerable.Repeat(-1, group.Own.Count)];
        private int[] takers = [];

        public SpikeLog Fired => group.Fired;

        public int[] TakersOfAll { get; private set; } = [];

        public ReadOnlySpan<int> TakersOf(int local) => takers.AsSpan(starts[local], lengths[local]);

        public void NoteWhole(int neuron, int process)
        {
            if (neuron == WholeGroup)
            {
                takersOfAll.Add(process);
            }
        }

        public void Count(int neuron, int process)
        {
            int local = takersOfAll.Contains(process) ? -1 : group.Own.Local(neuron);
            if (local >= 0 && lastTakers[local] != process)
            {
                lastTakers[local] = process;
                starts[local + 1]++;
            }
        }

        public void Allocate()
        {
            for (int local = 0; local < lengths.Length; local++)
            {
                starts[local + 1] = checked(starts[local + 1] + starts[local]);
            }

            takers = new int[starts[^1]];
            TakersOfAll = [.. takersOfAll];
            lastTakers = [];
        }

        public void Add(int neuron, int process)
        {
            int local = takersOfAll.Contains(process) ? -1 : group.Own.Local(neuron);
            if (local >= 0 && (TakersOf(local) is not [.., int last] || last != process))
            {
                takers[starts[local] + lengths[local]++] = process;
            }
        }
    }
}

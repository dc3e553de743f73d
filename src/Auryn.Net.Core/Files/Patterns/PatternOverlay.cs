namespace Auryn.Net;

/// <summary>
/// Stores patterns in existing synapses. For each pair of patterns in turn, a synapse from a member of the first to a
/// member of the second becomes <c>max(minWeight, (overwrite ? 0 : w) + gamma * strength)</c>, with the target's gamma.
/// </summary>
internal sealed class PatternOverlay
{
    private readonly Memberships sources;
    private readonly Memberships targets;
    private readonly bool overwrite;
    private readonly float minWeight;

    public PatternOverlay(
        PatternMember[][] pre,
        PatternMember[][] post,
        float strength,
        int? count,
        bool overwrite,
        bool chainmode,
        bool ignoreGamma,
        float minWeight
    )
    {
        int shift = chainmode ? 1 : 0;
        int taken = count ?? int.MaxValue;
        int pairs = Math.Min(Math.Min(pre.Length, taken), Math.Min(post.Length, taken) - shift);
        sources = new([.. pre.Take(pairs)], _ => 0);
        targets = new([.. post.Skip(shift).Take(pairs)], gamma => ignoreGamma ? strength : gamma * strength);
        this.overwrite = overwrite;
        this.minWeight = minWeight;
    }

    /// <summary>Whether any synapse from this neuron can change.</summary>
    public bool Touches(int pre) => sources.MaskOf(pre) != 0;

    [MethodImpl(AggressiveInlining)]
    public float Apply(int pre, int post, float weight) =>
        (sources.MaskOf(pre) & targets.MaskOf(post)) == 0
            ? weight
            : ApplyShared(sources.Of(pre), targets.Of(post), weight);

    [MethodImpl(AggressiveOptimization)]
    private float ApplyShared(ReadOnlySpan<Membership> source, ReadOnlySpan<Membership> target, float weight)
    {
        int first = 0;
        foreach ((int pair, float amount) in target)
        {
            while (first < source.Length && source[first].Pair < pair)
            {
                first++;
            }

            for (int at = first; at < source.Length && source[at].Pair == pair; at++)
            {
                weight = Math.Max(minWeight, overwrite ? amount : weight + amount);
            }
        }

        return weight;
    }

    private readonly record struct Membership(int Pair, float Amount);

    /// <summary>
    /// Each neuron's pairs in ascending order. A mask of them, modulo 64, rules out most synapses at once.
    /// </summary>
    private sealed class Memberships
    {
        private readonly ulong[] masks;
        private readonly Membership[][] lists;

        public Memberships(PatternMember[][] patterns, Func<float, float> amountOf)
        {
            var entries = patterns.SelectMany(
                (members, pair) => members.Select(member => (Member: member, Pair: pair))
            );
            ILookup<int, Membership> byNeuron = entries.ToLookup(
                entry => entry.Member.Id,
                entry => new Membership(entry.Pair, amountOf(entry.Member.Gamma))
            );
            int neurons = byNeuron.Select(neuron => neuron.Key + 1).DefaultIfEmpty().Max();
            masks = new ulong[neurons];
            lists = new Membership[masks.Length][];
            foreach (IGrouping<int, Membership> neuron in byNeuron)
            {
                lists[neuron.Key] = [.. neuron];
                masks[neuron.Key] = neuron.Aggregate(0UL, (mask, membership) => mask | (1UL << (membership.Pair % 64)));
            }
        }

        [MethodImpl(AggressiveInlining)]
        public ulong MaskOf(int id) => (uint)id < (uint)masks.Length ? masks[id] : 0;

        public Membership[] Of(int id) => lists[id];
    }
}

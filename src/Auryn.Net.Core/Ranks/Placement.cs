namespace Auryn.Net;

/// <summary>
/// Decides which rank owns each neuron of a group, and with it every synapse onto that neuron. Results never
/// depend on it. Derive from this class for a placement of your own.
/// </summary>
public abstract class Placement
{
    /// <summary>
    /// Neuron i on rank <c>i mod ranks</c>; the default. A group with fewer than 16 neurons per rank that does
    /// not divide evenly starts where the last such group ended, so that many small groups spread evenly.
    /// </summary>
    public static Placement RoundRobin { get; } = new Cyclic(0, null);

    /// <summary>Contiguous ids on each rank, in blocks that differ by one neuron at most.</summary>
    public static Placement Block { get; } = new Blocks();

    /// <summary>The whole group on one rank.</summary>
    public static Placement OnRank(int rank) => OnRanks(rank, rank);

    /// <summary>
    /// Round-robin over the ranks from <paramref name="first"/> to <paramref name="last"/>, both included.
    /// </summary>
    public static Placement OnRanks(int first, int last)
    {
        Check.Ordered(Check.NotNegative(first), last);
        return new Cyclic(first, last);
    }

    /// <summary>
    /// Interleaved ids in proportion to one share per rank, for unequal nodes. No block or stride of ids favours a
    /// rank.
    /// </summary>
    public static Placement Weighted(params double[] shares) => new Shares(shares);

    /// <summary>The rank that owns a neuron. It must give the same answer on every rank.</summary>
    /// <param name="neuron">The global id.</param>
    /// <param name="size">The number of neurons in the group.</param>
    /// <param name="ranks">The number of ranks in the job.</param>
    public abstract int RankOf(int neuron, int size, int ranks);

    /// <summary>
    /// One rank's neurons. Earlier small groups have filled <paramref name="turn"/> places in the round.
    /// </summary>
    internal virtual Partition Divide(int size, int rank, int ranks, ref long turn)
    {
        var own = new List<int>();
        for (int neuron = 0; neuron < size; neuron++)
        {
            if (OwnerOf(neuron, size, ranks, turn) == rank)
            {
                own.Add(neuron);
            }
        }

        turn += IsSmall(size, ranks) ? size : 0;
        return new(size, [.. own]);
    }

    /// <summary>How many neurons each rank gets.</summary>
    internal virtual int[] Count(int size, int ranks, long turn)
    {
        int[] counts = new int[ranks];
        for (int neuron = 0; neuron < size; neuron++)
        {
            counts[OwnerOf(neuron, size, ranks, turn)]++;
        }

        return counts;
    }

    /// <summary>The rank that owns a neuron, once a small group has been moved on by its turn.</summary>
    internal virtual int OwnerOf(int neuron, int size, int ranks, long turn)
    {
        int owner = RankOf(neuron, size, ranks);
        if ((uint)owner >= (uint)ranks)
        {
            throw new InputException(
                $"{GetType().Name} puts neuron {neuron} on rank {owner}, but the job has ranks 0 to {ranks - 1}."
            );
        }

        return owner;
    }

    private static bool IsSmall(int size, int ranks) => size < 16L * ranks && size % ranks != 0;

    /// <summary>A placement whose shares follow from arithmetic, at no cost per neuron.</summary>
    private abstract class Strided : Placement
    {
        internal sealed override int[] Count(int size, int ranks, long turn)
        {
            int[] counts = new int[ranks];
            for (int rank = 0; rank < ranks; rank++)
            {
                long ownTurn = turn;
                counts[rank] = Divide(size, rank, ranks, ref ownTurn).Count;
            }

            return counts;
        }

        /// <summary>The inverse of <see cref="Rotate"/>.</summary>
        protected static int RotateBack(int place, int size, int ranks, long turn) =>
            IsSmall(size, ranks) ? (int)((place + turn) % ranks) : place;

        protected static int Rotate(int place, int size, int ranks, ref long turn)
        {
            if (!IsSmall(size, ranks))
            {
                return place;
            }

            int rotated = (int)((place + ranks - (turn % ranks)) % ranks);
            turn += size;
            return rotated;
        }
    }

    private sealed class Cyclic(int first, int? last) : Strided
    {
        public override int RankOf(int neuron, int size, int ranks) => first + (neuron % Width(ranks));

        internal override int OwnerOf(int neuron, int size, int ranks, long turn) =>
            first + RotateBack(neuron % Width(ranks), size, Width(ranks), turn);

        internal override Partition Divide(int size, int rank, int ranks, ref long turn)
        {
            int width = Width(ranks);
            int place = rank - first;
            bool inside = place >= 0 && place < width;
            place = Rotate(place, size, width, ref turn);
            int count = (int)((size - (long)place + width - 1) / width);
            return inside ? new(size, place, width, count) : new(size, 0, width, 0);
        }

        private int Width(int ranks)
        {
            if (last >= ranks)
            {
                throw new InputException(
                    $"The placement names rank {last}, but the job has only ranks 0 to {ranks - 1}. "
                        + "Start more ranks, or change the distribution."
                );
            }

            return (last ?? (ranks - 1)) - first + 1;
        }
    }

    private sealed class Blocks : Strided
    {
        public override int RankOf(int neuron, int size, int ranks)
        {
            int small = size / ranks;
            int inLargeBlocks = size % ranks * (small + 1);
            return neuron < inLargeBlocks ? neuron / (small + 1) : (size % ranks) + ((neuron - inLargeBlocks) / small);
        }

        internal override int OwnerOf(int neuron, int size, int ranks, long turn) =>
            RotateBack(RankOf(neuron, size, ranks), size, ranks, turn);

        internal override Partition Divide(int size, int rank, int ranks, ref long turn)
        {
            int place = Rotate(rank, size, ranks, ref turn);
            int small = size / ranks;
            int larger = size % ranks;
            return new(size, (place * small) + Math.Min(place, larger), 1, small + (place < larger ? 1 : 0));
        }
    }

    private sealed class Shares : Placement
    {
        private readonly double[] bounds;

        /// <summary>
        /// The first rank in each of 2^n equal parts of the unit interval. Bisecting for every neuron would take
        /// seconds in a large job.
        /// </summary>
        private readonly int[] firstRanks;

        public Shares(double[] shares)
        {
            double total = shares.Sum(share => Check.NotNegative(share));
            Check.That(total > 0, "At least one share must be greater than 0.");
            bounds = new double[shares.Length];
            double sum = 0;
            for (int rank = 0; rank < shares.Length; rank++)
            {
                sum += shares[rank];
                bounds[rank] = sum / total;
            }

            firstRanks = new int[4 * System.Numerics.BitOperations.RoundUpToPowerOf2((uint)bounds.Length)];
            for (int part = 1; part < firstRanks.Length; part++)
            {
                firstRanks[part] = RankAt((double)part / firstRanks.Length, firstRanks[part - 1]);
            }
        }

        public override int RankOf(int neuron, int size, int ranks) => OwnerOf(neuron, size, ranks, 0);

        internal override int OwnerOf(int neuron, int size, int ranks, long turn)
        {
            if (ranks != bounds.Length)
            {
                throw new InputException(
                    $"The placement has {bounds.Length} shares, but the job has {ranks} rank(s). "
                        + "Give one share per rank."
                );
            }

            // Multiples of the golden ratio fill the unit interval evenly, along any run or stride of ids.
            ulong place = (ulong)(neuron + (IsSmall(size, ranks) ? turn : 0)) * 0x9E3779B97F4A7C15;
            double point = ((long)(place >> 12) + 0.5) / (1L << 52);
            return RankAt(point, firstRanks[(int)(point * firstRanks.Length)]);
        }

        private int RankAt(double point, int from)
        {
            while (from < bounds.Length - 1 && bounds[from] < point)
            {
                from++;
            }

            return from;
        }
    }
}

namespace Auryn.Net;

/// <summary>
/// Static synapses as bits, added under a mask. All weights are equal, so only the number of spikes that reach a
/// target matters. Many rows are therefore first counted, bit-parallel, and replaced by as many rows as the
/// highest count. Each target still takes its additions one by one, and so gets the bits of any other storage.
/// </summary>
internal sealed unsafe class BitmaskKernel<T>(SparseConnection connection) : StaticKernel(connection)
    where T : struct, ILane<T>, ICpuLane<T>
{
    // The counters have six bits, and take four rows at a time.
    private const int Batch = 60;
    private const int WorthCounting = 3;
    private const int ColumnsPerBit = BitRows.BlockWords;
    private const int BitsAtOnce = StateTable.Block / ColumnsPerBit;

    private readonly BitmaskMatrix matrix = (BitmaskMatrix)connection.Store.Matrix;
    private readonly HostArray<uint> emptyRow = new(((BitmaskMatrix)connection.Store.Matrix).Bits.WordsPerRow);
    private readonly HostArray<nint> rowAddresses = new(Batch);
    private readonly HostArray<float> layerWords = new(Batch * BitRows.BlockWords);

    [MethodImpl(AggressiveOptimization)]
    public override void Deliver(ReadOnlySpan<int> spikes, float gain)
    {
        BitRows bits = matrix.Bits;
        uint** rows = (uint**)rowAddresses.Pointer;
        float* layers = layerWords.Pointer;
        while (!spikes.IsEmpty)
        {
            int count = Math.Min(Batch, spikes.Length);
            for (int row = 0; row < ((count + 3) & ~3); row++)
            {
                rows[row] =
                    row < count ? bits.Words.Pointer + ((long)spikes[row] * bits.WordsPerRow) : emptyRow.Pointer;
                Workload.Events += row < count ? bits.Lengths.Pointer[spikes[row]] : 0;
            }

            for (int word = 0; word < bits.WordsPerRow; word += T.Width)
            {
                int firstColumn = word / BitRows.BlockWords * BitRows.BlockColumns;
                int depth = count < WorthCounting ? Copy(rows, count, word, layers) : Count(rows, count, word, layers);
                int usedBits = Math.Min(32, (matrix.Targets.Count - firstColumn + ColumnsPerBit - 1) / ColumnsPerBit);
                Add(
                    Target + firstColumn + (word % BitRows.BlockWords),
                    usedBits,
                    layers,
                    layers + (depth * T.Width),
                    matrix.SharedWeight * gain
                );
            }

            spikes = spikes[count..];
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Copy(uint** rows, int count, nint word, float* layers)
    {
        for (int row = 0; row < count; row++)
        {
            T.Store(layers + (row * T.Width), T.Load(rows[row] + word));
        }

        return count;
    }

    /// <summary>
    /// Writes layers of which the nth marks the targets of at least n rows, and returns their number.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static int Count(uint** rows, int count, nint word, float* layers)
    {
        T ones = 0f;
        T twos = 0f;
        T fours = 0f;
        T eights = 0f;
        T sixteens = 0f;
        T thirtyTwos = 0f;
        for (nint row = 0; row < count; row += 4)
        {
            T first = AddTwo(ref ones, Read(rows[row] + word), Read(rows[row + 1] + word));
            T second = AddTwo(ref ones, Read(rows[row + 2] + word), Read(rows[row + 3] + word));
            T carry = AddTwo(ref twos, first, second);
            carry = AddOne(ref fours, carry);
            carry = AddOne(ref eights, carry);
            carry = AddOne(ref sixteens, carry);
            AddOne(ref thirtyTwos, carry);
        }

        for (int depth = 0; ; depth++)
        {
            T left = T.Or(T.Or(T.Or(ones, twos), fours), T.Or(T.Or(eights, sixteens), thirtyTwos));
            if (!T.Any(T.ShareBits(left, left)))
            {
                return depth;
            }

            T.Store(layers + (depth * T.Width), left);
            T borrow = TakeOne(ref ones, left);
            borrow = TakeOne(ref twos, borrow);
            borrow = TakeOne(ref fours, borrow);
            borrow = TakeOne(ref eights, borrow);
            borrow = TakeOne(ref sixteens, borrow);
            TakeOne(ref thirtyTwos, borrow);
        }
    }

    /// <summary>Keeps eight vectors of targets in registers while all layers pass.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Add(float* target, int usedBits, float* layers, float* end, float weight)
    {
        const int S = ColumnsPerBit;
        T w = weight;
        for (int bit = 0; bit < usedBits; bit += BitsAtOnce, target += StateTable.Block)
        {
            T t0 = T.Load(target);
            T t1 = T.Load(target + S);
            T t2 = T.Load(target + (2 * S));
            T t3 = T.Load(target + (3 * S));
            T t4 = T.Load(target + (4 * S));
            T t5 = T.Load(target + (5 * S));
            T t6 = T.Load(target + (6 * S));
            T t7 = T.Load(target + (7 * S));
            for (float* layer = layers; layer < end; layer += T.Width)
            {
                T words = T.ShiftRight(T.Load(layer), bit);
                t0 = T.Select(T.HasBit(words, 0), t0 + w, t0);
                t1 = T.Select(T.HasBit(words, 1), t1 + w, t1);
                t2 = T.Select(T.HasBit(words, 2), t2 + w, t2);
                t3 = T.Select(T.HasBit(words, 3), t3 + w, t3);
                t4 = T.Select(T.HasBit(words, 4), t4 + w, t4);
                t5 = T.Select(T.HasBit(words, 5), t5 + w, t5);
                t6 = T.Select(T.HasBit(words, 6), t6 + w, t6);
                t7 = T.Select(T.HasBit(words, 7), t7 + w, t7);
            }

            T.Store(target, t0);
            T.Store(target + S, t1);
            T.Store(target + (2 * S), t2);
            T.Store(target + (3 * S), t3);
            T.Store(target + (4 * S), t4);
            T.Store(target + (5 * S), t5);
            T.Store(target + (6 * S), t6);
            T.Store(target + (7 * S), t7);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Read(uint* words)
    {
        Prefetch(words + (2 * BitRows.BlockWords));
        return T.Load(words);
    }

    // One binary digit of many counters at once. Each returns its carry or borrow.
    [MethodImpl(AggressiveInlining)]
    private static T AddTwo(ref T digit, T a, T b)
    {
        T odd = T.Xor(a, b);
        T carry = T.Or(T.And(a, b), T.And(odd, digit));
        digit = T.Xor(digit, odd);
        return carry;
    }

    [MethodImpl(AggressiveInlining)]
    private static T AddOne(ref T digit, T a)
    {
        T carry = T.And(digit, a);
        digit = T.Xor(digit, a);
        return carry;
    }

    [MethodImpl(AggressiveInlining)]
    private static T TakeOne(ref T digit, T a)
    {
        digit = T.Xor(digit, a);
        return T.And(digit, a);
    }
}

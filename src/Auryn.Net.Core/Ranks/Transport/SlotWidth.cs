namespace Auryn.Net;

/// <summary>
/// How many words each rank sends in an all-gather of equal slots. It follows the longest recent message, so that one
/// collective is enough, unless padding would then be most of what is sent. Every rank sees the same lengths, so the
/// slots stay equal without a word about them.
/// </summary>
internal sealed class SlotWidth
{
    /// <summary>So many words in all cost less than a second collective.</summary>
    private const int FreeWords = 4096;
    private const int Widest = 1 << 16;
    private const int GathersBetweenShrinks = 256;

    private readonly int ranks;
    private readonly int narrowest;
    private int longest;
    private long largestTotal;
    private int gathers;

    public SlotWidth(int ranks)
    {
        this.ranks = ranks;
        narrowest = Math.Clamp(FreeWords / ranks, 4, 32);
        Words = narrowest;
    }

    public int Words { get; private set; }

    /// <summary>Takes note of a gather: the words of its longest message, and of all together.</summary>
    public void Fit(int need, long total)
    {
        longest = Math.Max(longest, need);
        largestTotal = Math.Max(largestTotal, total);
        gathers++;
        if (need > Words || gathers == GathersBetweenShrinks)
        {
            long ample = longest + (longest / 8L);
            long affordable = ((2 * largestTotal) + FreeWords) / ranks;
            Words = (int)Math.Clamp(Math.Min(ample, affordable), narrowest, Widest);
            longest = 0;
            largestTotal = 0;
            gathers = 0;
        }
    }
}

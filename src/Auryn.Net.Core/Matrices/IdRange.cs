namespace Auryn.Net;

/// <summary>Global ids from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct IdRange(int Start, int End)
{
    public int Length => End - Start;

    public static IdRange Of(Range? range, int size)
    {
        int start = range?.Start.GetOffset(size) ?? 0;
        int end = range?.End.GetOffset(size) ?? size;
        Check.That(
            start >= 0 && start <= end && end <= size,
            $"The ids {range} do not lie within a group of {size} neurons."
        );
        return new(start, end);
    }

    public bool Contains(int id) => id >= Start && id < End;
}

namespace Auryn.Net;

/// <summary>Some words for, or from, each of several parties, one after another in one buffer.</summary>
internal sealed class Parcels(int parties)
{
    private readonly WordBuffer buffer = new();
    private int total;

    /// <summary>The length of each parcel. Call <see cref="Arrange"/> after changing them.</summary>
    public int[] Counts { get; } = new int[parties];

    public int[] Offsets { get; } = new int[parties];

    public Span<int> Words => buffer.Take(total);

    public Span<int> this[int party] => Words.Slice(Offsets[party], Counts[party]);

    /// <summary>Makes room for parcels of the present lengths.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Arrange()
    {
        int[] counts = Counts;
        int[] offsets = Offsets;
        long end = 0;
        for (int party = 0; party < counts.Length; party++)
        {
            offsets[party] = (int)end;
            end += counts[party];
        }

        buffer.Take(end);
        total = (int)end;
    }
}

namespace Auryn.Net;

/// <summary>The shortest and the longest of some delays, in steps.</summary>
internal readonly record struct DelayRange(int Shortest, int Longest)
{
    public static DelayRange None => new(int.MaxValue, 0);

    /// <summary>The number of whole steps from the shortest to the longest, both included.</summary>
    public int Width => Math.Max(0, Longest - Shortest + 1);

    [MethodImpl(AggressiveInlining)]
    public DelayRange With(DelayRange other) =>
        new(Math.Min(Shortest, other.Shortest), Math.Max(Longest, other.Longest));

    public override string ToString() => $"{Shortest} to {Longest}";
}

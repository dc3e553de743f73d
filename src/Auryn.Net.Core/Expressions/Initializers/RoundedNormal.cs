namespace Auryn.Net;

/// <summary>
/// A clipped normal delay, rounded to steps. Those are few, so a table of their chances draws one from a single random
/// number, several times as fast as a normal number can be drawn.
/// </summary>
internal sealed class RoundedNormal
{
    private const int MostSteps = 4096;
    private const int GuideBits = 12;
    private const int TicketBits = 52;
    private const ulong Tickets = 1UL << TicketBits;

    /// <summary>The chance of a draw beyond so many deviations is far below what the table resolves.</summary>
    private const double Reach = 9;

    private readonly int shortest;

    /// <summary>A ticket belongs to the first step whose entry is above it.</summary>
    private readonly ulong[] ends;

    /// <summary>For a ticket's first bits, where the search begins.</summary>
    private readonly ushort[] guide = new ushort[1 << GuideBits];

    private RoundedNormal(int shortest, double[] areas)
    {
        this.shortest = shortest;
        ends = new ulong[areas.Length];
        double total = areas.Sum();
        double sum = 0;
        foreach ((int step, double area) in areas.Index())
        {
            sum += area;
            ends[step] = (ulong)(sum / total * Tickets);
        }

        ends[^1] = Tickets;
        for (int part = 1; part < guide.Length; part++)
        {
            guide[part] = (ushort)Search(guide[part - 1], (ulong)part << (TicketBits - GuideBits));
        }
    }

    /// <summary>Null if the delays are not normal, may lie outside 1 to the longest, or are too many.</summary>
    public static RoundedNormal? Of(Initializer delay, double dt, int longest)
    {
        if (delay.Normals is not { Sd: > 0 } normal)
        {
            return null;
        }

        double low = Math.Max(normal.Min, normal.Mean - (Reach * normal.Sd)) / dt;
        double high = Math.Min(normal.Max, normal.Mean + (Reach * normal.Sd)) / dt;
        if (!(low >= 0.5 && low < high && high <= Math.Min(low + MostSteps, longest)))
        {
            return null;
        }

        int shortest = (int)(low + 0.5);
        IEnumerable<int> steps = Enumerable.Range(shortest, (int)(high + 0.5) - shortest + 1);
        return new(shortest, [.. steps.Select(step => AreaBetween(Deviations(step - 0.5), Deviations(step + 0.5)))]);

        double Deviations(double edge) => ((Math.Clamp(edge, low, high) * dt) - normal.Mean) / normal.Sd;
    }

    /// <summary>The delay in steps that 64 random bits stand for.</summary>
    [MethodImpl(AggressiveInlining)]
    public int StepsOf(ulong bits) => shortest + Search(guide[bits >> (64 - GuideBits)], bits >> (64 - TicketBits));

    /// <summary>How many different delays so many draws are expected to give.</summary>
    public double ExpectedDistinct(double draws) =>
        ends.Zip(ends.Prepend(0UL), (end, start) => (double)(end - Math.Min(start, end)) / Tickets)
            .Sum(chance => 1 - Math.Exp(-chance * draws));

    /// <summary>Under the bell curve, in proportion, by Simpson's rule.</summary>
    private static double AreaBetween(double from, double to)
    {
        const double WidestPanel = 1.0 / 16;
        int panels = 1 + (int)((to - from) / WidestPanel);
        double width = (to - from) / panels;
        double area = 0;
        for (int panel = 0; panel < panels; panel++)
        {
            double left = from + (panel * width);
            area += width * (Bell(left) + (4 * Bell(left + (width / 2))) + Bell(left + width));
        }

        return area;
    }

    private static double Bell(double x) => PortableMath.Exp(-x * x / 2);

    [MethodImpl(AggressiveInlining)]
    private int Search(int step, ulong ticket)
    {
        while (ticket >= ends[step])
        {
            step++;
        }

        return step;
    }
}

namespace Auryn.Net;

/// <summary>
/// Corrects the variables that decay too slowly for a float factor. It works between two windows, so no engine
/// knows of it, and a model without such variables pays nothing.
/// </summary>
internal sealed class SlowDecays(Network network) : IObserver
{
    private Entry[] entries = [];

    public void Prepare() =>
        entries = [
            .. network.Tables.SelectMany(table =>
                table.Layout.Corrections.Select(slow => new Entry(table, slow.Key, slow.Value))
            ),
        ];

    [MethodImpl(AggressiveOptimization)]
    public long NextVisit(long clock)
    {
        long next = long.MaxValue;
        foreach (Entry entry in entries)
        {
            next = Math.Min(next, entry.Correction.NextAfter(clock));
        }

        return next;
    }

    [MethodImpl(AggressiveOptimization)]
    public void AfterWindow(long start, int steps)
    {
        long clock = start + steps;
        foreach ((StateTable table, int variable, DecayCorrection correction) in entries)
        {
            if (correction.NextAfter(start) != clock)
            {
                continue;
            }

            foreach (ref float value in table.Values.Write(table.StartOf(variable), table.CountOf(variable)))
            {
                value = correction.Apply<ScalarLane>(value, clock).Value;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Visit(long clock) { }

    private readonly record struct Entry(StateTable Table, int Variable, DecayCorrection Correction);
}

namespace Auryn.Net;

/// <summary>What the host works out before each window for the parts that are written as equations.</summary>
internal sealed class TextClockwork
{
    private readonly TableExpressions[] tables;
    private readonly SlotTable[] timed;

    public TextClockwork(Network network)
    {
        IEnumerable<StateTable?> ofGroups = network.Groups.OfType<NeuronGroup>().Select(group => group.State);
        IEnumerable<StateTable> all = ofGroups
            .Concat(network.Stimuli.Select(stimulus => stimulus.Amounts))
            .OfType<StateTable>();
        tables = [.. all.Select(table => table.Expressions).Where(table => table.DerivedColumns > 0)];
        IEnumerable<ITextModel> models = network.Parts.Select(part => part.Model).OfType<ITextModel>();
        timed = [.. models.Select(model => model.Slots).Where(slots => slots.Timetable is not null)];
    }

    [MethodImpl(AggressiveInlining)]
    public void BeforeWindow(long start, int steps)
    {
        foreach (TableExpressions table in tables)
        {
            table.Derive();
        }

        foreach (SlotTable slots in timed)
        {
            slots.Fill(start, steps);
        }
    }
}

namespace Auryn.Net;

internal sealed class FixedNumberPostSnippet(int number) : ConnectivitySnippet<int>
{
    protected override int StartRow() => number;

    protected override void Build(ref int state, RowBuilder row)
    {
        for (; state > 0; state--)
        {
            row.AddSynapse(row.Random.NextInteger(row.NumPost));
        }

        row.EndRow();
    }
}

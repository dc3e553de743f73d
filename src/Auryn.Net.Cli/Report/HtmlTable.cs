namespace SpikeNet.Cli.Report;

/// <summary>A table of bounded size, with columns of words and then columns of numbers.</summary>
internal sealed class HtmlTable(string[] wordColumns, string[] numberColumns, string source = "run.json")
{
    private const int MostBytes = 150_000;

    private readonly List<Html> rows = [];
    private long bytes;
    private int leftOut;

    public void Add(params object?[] cells)
    {
        Html row = $"<tr>{cells.Select(Cell)}</tr>";
        bytes += row.Bytes;
        if (bytes <= MostBytes)
        {
            rows.Add(row);
        }
        else
        {
            leftOut++;
        }
    }

    public Html ToHtml()
    {
        IEnumerable<Html> words = wordColumns.Select(name => Html.Of($"<th>{name}</th>"));
        IEnumerable<Html> numbers = numberColumns.Select(name => Html.Of($"""<th class="number">{name}</th>"""));
        Html rest = leftOut > 0 ? Html.Of($"<p>{source} lists {leftOut:N0} more.</p>") : Html.Empty;
        return Html.Of(
            $"""
            <div class="table"><table><tr>{words}{numbers}</tr>
            {rows}</table></div>{rest}
            """
        );
    }

    private static Html Cell(object? value) =>
        value switch
        {
            double number => Html.Of($"""<td class="number">{Html.Rounded(number)}</td>"""),
            long or int => Html.Of($"""<td class="number">{value:N0}</td>"""),
            _ => Html.Of($"<td>{value}</td>"),
        };
}

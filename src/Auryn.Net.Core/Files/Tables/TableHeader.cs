using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>A row of headings, and where it puts the columns that a reader looks for.</summary>
internal sealed partial class TableHeader
{
    private readonly TableColumn[] columns;
    private readonly Dictionary<TableColumn, int> places = [];

    public TableHeader(TableRow row, long line, TableColumn[] columns)
    {
        this.columns = columns;
        Row = row;
        Line = line;
        Headings = row.Separator == ' ' ? JoinPhrases(row.Cells) : row.Cells;
        var matches = columns.SelectMany(column =>
            Headings.Select((heading, place) => (Column: column, Place: place, Fit: column.Fit(heading)))
        );
        foreach (var match in matches.Where(match => match.Fit > 0).OrderByDescending(match => match.Fit))
        {
            if (!places.ContainsValue(match.Place))
            {
                places.TryAdd(match.Column, match.Place);
            }
        }
    }

    public TableRow Row { get; }

    public long Line { get; }

    public IReadOnlyList<string> Headings { get; }

    /// <summary>Whether this is PyNN's list of columns.</summary>
    public bool IsPyNN { get; private init; }

    public bool NamesNothing => places.Count == 0;

    /// <summary>Whether it names every column that a table cannot do without.</summary>
    public bool NamesEnough => columns.Length > 0 && Missing.All(column => column.HasDefault);

    /// <summary>Whether this cannot be a title, which is prose.</summary>
    public bool IsCertain => NamesEnough && (!Missing.Any() || (Row.Separator != ' ' && Headings.Count > 1));

    private IEnumerable<TableColumn> Missing => columns.Where(column => !column.IsExtra && !places.ContainsKey(column));

    /// <summary>The header that a comment holds, as PyNN and numpy write it, or null.</summary>
    public static TableHeader? InComment(string comment, long line, TableColumn[] columns)
    {
        if (PyNNColumns().Match(comment) is { Success: true } list)
        {
            // PyNN's first two columns are the ids, whether the list names them or not.
            IEnumerable<string> named = Identifier().Matches(list.Groups[1].Value).Select(name => name.Value);
            var pyNN = new TableHeader(new(["i", "j", .. named.Except(["i", "j"])], ','), line, columns)
            {
                IsPyNN = true,
            };
            return pyNN.IsCertain ? pyNN : null;
        }

        var row = TableRow.Of(comment.TrimStart('#', '%', ' ', '\t'));
        var header = new TableHeader(row, line, columns);
        return row.IsWords && header.NamesEnough && !header.Missing.Any() ? header : null;
    }

    /// <summary>Whether the column was given a place that was left, and is not named.</summary>
    public bool IsGuessed(TableColumn column) => HeadingOf(column) is { } heading && column.Fit(heading) == 0;

    /// <summary>The column's place in a row, or -1.</summary>
    public int PlaceOf(TableColumn column) => places.GetValueOrDefault(column, -1);

    public string? HeadingOf(TableColumn column) => places.TryGetValue(column, out int place) ? Headings[place] : null;

    /// <summary>
    /// Gives the columns that no heading names the places that are left. Returns false if the header does not decide
    /// the order, as a title does not.
    /// </summary>
    public bool Complete(TableRow firstRow, string path)
    {
        bool fitsRow = Headings.Count == firstRow.Cells.Count;
        bool inUsualOrder = places.All(known => Array.IndexOf(columns, known.Key) == known.Value);
        if (NamesNothing || (!fitsRow && (inUsualOrder || !IsCertain) && Missing.Any()))
        {
            return false;
        }

        TableColumn[] missing = IsPyNN ? [] : [.. Missing];
        List<int> free = [.. Enumerable.Range(0, Headings.Count).Except(places.Values)];
        // pandas gives its row numbers no heading.
        free.RemoveAll(place => Headings[place].Length == 0 && (free.Count > missing.Length || NamesEnough));
        if (missing.Length == 0 || (free.Count == 0 && NamesEnough))
        {
            return true;
        }

        List<int> numbers = free.FindAll(place => TableRow.IsNumber(firstRow.Cells.ElementAtOrDefault(place) ?? ""));
        List<int> candidates = free.Count > missing.Length && numbers.Count >= missing.Length ? numbers : free;
        if (candidates.Count != missing.Length)
        {
            string found = string.Join(", ", Headings.Select(heading => $"'{heading}'"));
            throw new InputException(
                path,
                Line,
                $"found the columns {found}, but cannot tell which is '{missing[0].Name}'. Give it that name."
            );
        }

        foreach ((TableColumn column, int place) in missing.Zip(candidates))
        {
            places[column] = place;
        }

        return true;
    }

    /// <summary>Between blanks, "spike time (ms)" is one heading.</summary>
    private static List<string> JoinPhrases(List<string> words)
    {
        List<string> headings = [];
        foreach (string word in words)
        {
            if (headings is [.., var last] && (word is ['(' or '[', ..] || last is "spike" or "Spike"))
            {
                headings[^1] = $"{last} {word}";
            }
            else
            {
                headings.Add(word);
            }
        }

        return headings;
    }

    [GeneratedRegex(@"^\W*columns\s*=\s*[\[(](.*)[\])]")]
    private static partial Regex PyNNColumns();

    [GeneratedRegex(@"\w+(?=['""]+\s*(,|;|$))")]
    private static partial Regex Identifier();
}

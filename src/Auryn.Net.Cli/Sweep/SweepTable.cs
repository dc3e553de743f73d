using System.Buffers;
using System.Globalization;
using System.Text;
using Auryn.Net;

namespace SpikeNet.Cli.Sweep;

/// <summary>The outcomes of all runs of a sweep, and sweep.csv.</summary>
internal sealed class SweepTable
{
    public const string FileName = "sweep.csv";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private readonly SweepPlan plan;
    private readonly string folder;

    public SweepTable(SweepPlan plan, string folder)
    {
        this.plan = plan;
        this.folder = folder;
        Outcomes =
        [
            .. Enumerable.Range(0, plan.Runs).Select(run => RunOutcome.Read(Path.Combine(folder, plan.FolderOf(run)))),
        ];
        RateNames = [.. Outcomes.SelectMany(outcome => outcome.Rates.Keys).Distinct()];
    }

    public RunOutcome[] Outcomes { get; }

    public string[] RateNames { get; }

    public int Done => Outcomes.Count(outcome => outcome.Status == RunOutcome.Done);

    public int Missing => Outcomes.Count(outcome => outcome.IsMissing);

    /// <summary>A spreadsheet would take text that begins like a formula for one, and run it.</summary>
    public static string Cell(string text)
    {
        bool looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..];
        string safe = looksLikeFormula && VariedKey.NumberOf(text) is null ? $"'{text}" : text;
        return safe.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }

    public void Save()
    {
        using var file = new AtomicFile(Path.Combine(folder, FileName));
        void WriteRow(IEnumerable<string> cells) =>
            file.Stream.Write(Encoding.UTF8.GetBytes($"{string.Join(',', cells.Select(Cell))}\n"));
        WriteRow(["folder", .. plan.Varied.Select(key => key.Key), "status", .. RateNames.Select(ColumnOf)]);
        foreach ((int run, RunOutcome outcome) in Outcomes.Index())
        {
            string RateOf(string name) =>
                outcome.Rates.TryGetValue(name, out double rate) ? rate.ToString(CultureInfo.InvariantCulture) : "";
            WriteRow([
                plan.FolderOf(run),
                .. plan.ValuesOf(run).Select(Unquoted),
                outcome.Status,
                .. RateNames.Select(RateOf),
            ]);
        }

        file.Commit();
    }

    private static string Unquoted(string value) => value is ['"', .., '"'] or ['\'', .., '\''] ? value[1..^1] : value;

    /// <summary>A group's parameter <c>rate</c> may be varied, and two columns must not share a name.</summary>
    private string ColumnOf(string rate) =>
        plan.Varied.Any(key => key.Key.Equals(rate, StringComparison.OrdinalIgnoreCase)) ? $"{rate}.measured" : rate;
}

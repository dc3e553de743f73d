using System.Text;
using System.Text.Json;
using Auryn.Net;

namespace SpikeNet.Cli.Sweep;

/// <summary>How one run of a sweep has ended, as its folder tells.</summary>
/// <param name="Status"><c>done</c>, or why not.</param>
/// <param name="Rates">The rates in Hz, by <c>GROUP.rate</c> and <c>PHASE.GROUP.rate</c>.</param>
internal sealed record RunOutcome(string Status, OrderedDictionary<string, double> Rates)
{
    public const string Done = "done";

    private const string Missing = "not run";
    private const string FailureFile = "error.txt";

    public bool IsMissing => Status == Missing;

    /// <summary>A run that was killed, or stopped by a signal, is missing.</summary>
    public static RunOutcome Read(string folder)
    {
        string failure = Path.Combine(folder, FailureFile);
        if (File.Exists(failure))
        {
            return new($"failed: {File.ReadLines(failure).FirstOrDefault()}", []);
        }

        string record = Path.Combine(folder, RunRecord.FileName);
        try
        {
            return File.Exists(record) ? Of(JsonElement.Parse(File.ReadAllBytes(record))) : new(Missing, []);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new InputException(record, 0, "the file is damaged. Delete its folder to repeat that run.", error);
        }
    }

    public static void SaveFailure(string folder, string message)
    {
        using var file = new AtomicFile(Path.Combine(folder, FailureFile));
        file.Stream.Write(Encoding.UTF8.GetBytes($"{message}\n"));
        file.Commit();
    }

    private static RunOutcome Of(JsonElement run)
    {
        if (
            (ExitStatus)run.GetProperty("exit_status").GetInt32()
            is not (ExitStatus.Done or ExitStatus.StoppedByChecker)
        )
        {
            return new(Missing, []);
        }

        var outcome = new RunOutcome($"{run.GetProperty("status")}", []);
        outcome.AddRates(run, prefix: "");
        foreach (JsonElement phase in run.GetProperty("phases").EnumerateArray())
        {
            outcome.AddRates(phase, $"{phase.GetProperty("name")}.");
        }

        return outcome;
    }

    private void AddRates(JsonElement owner, string prefix)
    {
        foreach (JsonElement group in owner.GetProperty("groups").EnumerateArray())
        {
            Rates.TryAdd($"{prefix}{group.GetProperty("name")}.rate", group.GetProperty("rate").GetDouble());
        }
    }
}

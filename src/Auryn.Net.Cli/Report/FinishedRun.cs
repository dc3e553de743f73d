using System.Text.Json;
using System.Text.Json.Serialization;
using Auryn.Net;

namespace SpikeNet.Cli.Report;

internal sealed record GroupFacts(string Name, string Model, long Size, long Spikes, double Rate);

internal sealed record PhaseFacts(string Name, double Start, double Stop, GroupActivity[] Groups);

internal sealed record RankFacts(
    int Rank,
    long Neurons,
    long Synapses,
    long Events,
    double UpdateSeconds,
    double PropagateSeconds,
    double ExchangeSeconds,
    long PeakMemoryBytes
)
{
    public double[] Seconds => [UpdateSeconds, PropagateSeconds, ExchangeSeconds];
}

/// <summary>What run.json says about a run.</summary>
internal sealed record FinishedRun(
    string Version,
    string Model,
    JsonElement Seed,
    double Dt,
    string Status,
    string Device,
    string Communicator,
    double StartSeconds,
    double EndSeconds,
    double SimulatedSeconds,
    double BuildSeconds,
    double RunSeconds,
    double Imbalance,
    GroupFacts[] Groups,
    RankFacts[] Ranks,
    RecordedFile[] Files
)
{
    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public PhaseFacts[] Phases { get; init; } = [];

    public static FinishedRun Read(string folder)
    {
        string path = Path.Combine(folder, "run.json");
        if (!File.Exists(path))
        {
            string fault = Directory.Exists(folder) ? "the folder holds no run.json" : "there is no such folder";
            throw new InputException(folder, 0, $"{fault}. Name the folder that 'spikenet run' was given as --out.");
        }

        try
        {
            FinishedRun? run = JsonSerializer.Deserialize<FinishedRun>(TextFile.ReadAll(path), Format);
            if (run is not { IsPlausible: true })
            {
                throw new InputException(path, 0, "the file is damaged: it holds a null, or an impossible dt or time.");
            }

            return run;
        }
        catch (JsonException error)
        {
            throw new InputException(
                path,
                error.LineNumber + 1 ?? 0,
                $"this is not a whole run.json as 'spikenet run' writes it: {error.Message}",
                error
            );
        }
    }

    /// <summary>The time that a recording covers.</summary>
    public (double From, double To) TimeOf(RecordedFile recording, double earliestRecord)
    {
        // After a resume, a recording may reach back into earlier runs. A first record soon after 0 means that it
        // began at 0.
        double reach = earliestRecord < 0.1 * StartSeconds ? 0 : Math.Min(earliestRecord, StartSeconds);
        double from = Math.Clamp(recording.Start ?? 0, reach, EndSeconds);
        return (from, Math.Max(from + Dt, Math.Min(EndSeconds, recording.Stop ?? EndSeconds)));
    }

    public long StepAt(double seconds) => (long)Math.Round(seconds / Dt);

    private bool IsPlausible =>
        Dt is >= 1e-9 and <= 1e9
        && StartSeconds >= 0
        && EndSeconds >= StartSeconds
        && EndSeconds <= 1e9
        && !Groups.Concat<object?>(Ranks).Concat(Files).Concat(Phases).Contains(null)
        && Phases.All(phase => phase is { Start: >= 0, Stop: <= 1e9 } && !phase.Groups.Contains(null))
        && Ranks.SelectMany(rank => rank.Seconds).All(seconds => seconds is >= 0 and <= 1e9);
}

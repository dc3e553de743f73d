using System.Text.Json;
using System.Text.Json.Serialization;
using Auryn.Net;

namespace SpikeNet.Cli.Sweep;

/// <summary>sweep.json: which runs a folder holds. The last varied key changes fastest.</summary>
/// <param name="Model">The model file's name.</param>
/// <param name="Settings">What is set in every run.</param>
/// <param name="Varied">The varied keys.</param>
internal sealed record SweepPlan(string Model, string[] Settings, VariedKey[] Varied)
{
    public const string FileName = "sweep.json";

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>A checksum of the model's keys, whatever their spelling and comments.</summary>
    public string ModelChecksum { get; init; } = "";

    /// <summary>A checksum of the input files of all runs, and of the checkpoint that they resume.</summary>
    public string InputChecksum { get; init; } = "";

    [JsonIgnore]
    public int Runs => Varied.Aggregate(1, (runs, key) => runs * key.Values.Length);

    [JsonIgnore]
    public bool IsTooLarge => Varied.Aggregate(1.0, (runs, key) => runs * key.Values.Length) > VariedKey.MostRuns;

    public static SweepPlan Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            SweepPlan? plan = JsonSerializer.Deserialize<SweepPlan>(TextFile.ReadAll(path), Format);
            bool isWhole =
                plan is not null && plan.Varied.All(key => key is { Values: [_, ..] } && !key.Values.Contains(null));
            return isWhole && !plan!.IsTooLarge ? plan : throw new JsonException("It holds impossible values.");
        }
        catch (JsonException error)
        {
            throw new InputException(path, 0, $"this is not as 'spikenet sweep' writes it: {error.Message}", error);
        }
    }

    public void Save(string folder)
    {
        using var file = new AtomicFile(Path.Combine(folder, FileName));
        JsonSerializer.Serialize(file.Stream, this, Format);
        file.Commit();
    }

    public string FolderOf(int run) => $"run-{$"{run + 1}".PadLeft($"{Runs}".Length, '0')}";

    public string[] ValuesOf(int run)
    {
        string[] values = new string[Varied.Length];
        for (int key = Varied.Length - 1; key >= 0; key--)
        {
            (run, int place) = Math.DivRem(run, Varied[key].Values.Length);
            values[key] = Varied[key].Values[place];
        }

        return values;
    }

    public string[] VariedSettingsOf(int run) => [.. Varied.Zip(ValuesOf(run), (key, value) => $"{key.Key}={value}")];

    /// <summary>In what another sweep differs from this one, or null.</summary>
    public string? DifferenceFrom(SweepPlan other)
    {
        static string Spell(VariedKey key) => $"{key.Key}={string.Join(',', key.Values)}";
        if (!Varied.Select(Spell).SequenceEqual(other.Varied.Select(Spell)))
        {
            return "other --vary options";
        }

        if (!Settings.SequenceEqual(other.Settings))
        {
            return "other --set or --duration options";
        }

        if (ModelChecksum != other.ModelChecksum)
        {
            return "another model";
        }

        return InputChecksum == other.InputChecksum ? null : "other input files, or another --resume";
    }
}

using System.Text.Encodings.Web;
using System.Text.Json;
using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>run.json: what a run did, what it cost, and how to repeat it.</summary>
internal sealed record RunRecord(
    RunSettings Settings,
    ModelFile Model,
    Simulation Simulation,
    RunSummary Summary,
    double Start,
    SpikeNetException? Stop
)
{
    public const string FileName = "run.json";

    public static JsonWriterOptions JsonOptions =>
        new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public double RateOf(SpikingGroup group) =>
        Summary.SimulatedSeconds > 0 ? group.SpikeCount / (group.Size * Summary.SimulatedSeconds) : 0;

    public void Save()
    {
        Network network = Simulation.Network;
        using var file = new AtomicFile(Path.Combine(Settings.Output, FileName));
        using (var json = new Utf8JsonWriter(file.Stream, JsonOptions))
        {
            json.WriteStartObject();
            json.WriteString("status", Stop?.Message ?? "done");
            json.WriteNumber("exit_status", (int)(Stop?.Status ?? ExitStatus.Done));
            json.WriteNumber("simulated_seconds", Summary.SimulatedSeconds);
            json.WriteNumber("start_seconds", Start);
            json.WriteNumber("end_seconds", Simulation.Time);
            json.WriteNumber("build_seconds", Summary.BuildSeconds);
            json.WriteNumber("run_seconds", Summary.RunSeconds);
            json.WriteNumber("imbalance", Summary.Imbalance);
            json.WriteObjects("groups", network.Groups.Zip(Model.Root.Each("group")), declared =>
            {
                (SpikingGroup group, Value declaration) = declared;
                json.WriteString("name", group.Name);
                json.WriteString("model", GroupReader.ModelName(declaration.Table));
                json.WriteNumber("size", group.Size);
                json.WriteNumber("spikes", group.SpikeCount);
                json.WriteNumber("rate", RateOf(group));
            });
            json.WriteObjects("phases", Simulation.Phases, phase => Write(json, phase));
            json.WriteObjects("ranks", Summary.Ranks, rank => Write(json, rank));
            json.WriteObjects("files", network.Outputs, output => Write(json, output));
            json.WriteObjects("warnings", network.Warnings.All, warning => Write(json, warning));
            WriteRecipe(json);
            json.WriteEndObject();
        }

        file.Stream.WriteByte((byte)'\n');
        file.Commit();
    }

    private static void Write(Utf8JsonWriter json, PhaseSummary phase)
    {
        json.WriteString("name", phase.Name);
        json.WriteNumber("start", phase.Start);
        json.WriteNumber("stop", phase.Stop);
        json.WriteObjects("groups", phase.Groups, group =>
        {
            json.WriteString("name", group.Name);
            json.WriteNumber("spikes", group.Spikes);
            json.WriteNumber("rate", group.Rate);
        });
    }

    private static void Write(Utf8JsonWriter json, RankLoad rank)
    {
        json.WriteNumber("rank", rank.Rank);
        json.WriteNumber("neurons", rank.Neurons);
        json.WriteNumber("synapses", rank.Synapses);
        json.WriteNumber("events", rank.Events);
        json.WriteNumber("update_seconds", rank.UpdateSeconds);
        json.WriteNumber("propagate_seconds", rank.PropagateSeconds);
        json.WriteNumber("exchange_seconds", rank.ExchangeSeconds);
        json.WriteNumber("peak_memory_bytes", rank.PeakMemoryBytes);
        json.WriteNumber("peak_device_memory_bytes", rank.PeakDeviceMemoryBytes);
        json.WriteBoolean("favours_groups", rank.FavoursGroups);
    }

    private static void Write(Utf8JsonWriter json, OutputFile output)
    {
        json.WriteString("kind", output.Kind);
        json.WriteString("file", output.File);
        json.WriteBoolean("per_rank", output.PerRank);
        json.WriteString("source", output.Source);
        if (output.Detail is { } detail)
        {
            json.WriteString("detail", detail);
        }

        if (output.Neurons is { } neurons)
        {
            json.WriteNumber("neurons", neurons);
        }

        if (output.Start is { } start)
        {
            json.WriteNumber("start", start);
        }

        if (output.Stop is { } stop)
        {
            json.WriteNumber("stop", stop);
        }
    }

    private static void Write(Utf8JsonWriter json, Warning warning)
    {
        json.WriteString("part", warning.Part);
        json.WriteString("key", warning.Key);
        json.WriteString("message", warning.Message);
    }

    private void WriteRecipe(Utf8JsonWriter json)
    {
        json.WriteString("version", typeof(Simulation).Assembly.GetName().Version!.ToString(3));
        json.WriteString("device", Simulation.Runner.DeviceDescription);
        json.WriteString("communicator", Simulation.Network.Ranks.Description);
        json.WriteNumber("seed", (long)Simulation.Network.Seed);
        json.WriteNumber("dt", Simulation.Network.Dt);
        json.WriteString("folder", Environment.CurrentDirectory);
        json.WriteStartArray("arguments");
        Array.ForEach(Settings.Arguments ?? Environment.GetCommandLineArgs()[1..], json.WriteStringValue);
        json.WriteEndArray();
        json.WriteString("model", Path.GetFullPath(Model.Path));
        json.WriteString("model_text", Model.Text);
    }
}

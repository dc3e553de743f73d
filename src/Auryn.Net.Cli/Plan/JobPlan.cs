using System.Text;
using System.Text.Json;
using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>What <c>spikenet plan</c> found, as text or JSON.</summary>
internal sealed record JobPlan(IReadOnlyList<RankPlan> Ranks, ExchangePlan Exchange, RunSummary? Built)
{
    private bool HasDevice => Ranks[0].DeviceMemoryBytes > 0;

    public string ToText()
    {
        var text = new StringWriter();
        long neurons = Ranks.Sum(rank => rank.Neurons);
        long synapses = Ranks.Sum(rank => rank.Synapses);
        text.WriteLine($"{neurons:N0} neurons and about {synapses:N0} synapses on {Ranks.Count} rank(s).\n");
        string[] headings = ["rank", "neurons", "synapses", "memory"];
        TextTable.Print(
            text,
            HasDevice ? [.. headings, "on the device"] : headings,
            Ranks,
            rank => rank.MemoryBytes,
            Cells
        );
        string largest = ByteSize.Of(Ranks.Max(rank => rank.MemoryBytes));
        string total = ByteSize.Of(Ranks.Sum(rank => (double)rank.MemoryBytes));
        text.WriteLine($"Memory: at most {largest} per rank, {total} in all.");
        if (HasDevice)
        {
            string onDevice = ByteSize.Of(Ranks.Max(rank => rank.DeviceMemoryBytes));
            text.WriteLine($"Device memory: at most {onDevice} per rank, beside what the driver takes.");
        }

        string perExchange = ByteSize.Of(Exchange.Bytes);
        string perSecond = ByteSize.Of(Exchange.Bytes * Exchange.PerSecond);
        text.WriteLine(
            $"Exchange: every {Exchange.Steps} step(s). At {Exchange.Rate} Hz each rank receives "
                + $"{perExchange} per exchange, {perSecond} per simulated second."
        );
        if (Built is { Ranks: [var built] })
        {
            string onDevice = HasDevice ? $", and {ByteSize.Of(built.PeakDeviceMemoryBytes)} on the device" : "";
            text.WriteLine(
                $"Rank {built.Rank}, built alone in {Built.BuildSeconds:F2} s: {built.Neurons:N0} neurons, "
                    + $"{built.Synapses:N0} synapses, a peak of {ByteSize.Of(built.PeakMemoryBytes)}{onDevice}."
            );
        }

        return text.ToString();
    }

    public string ToJson()
    {
        var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, RunRecord.JsonOptions))
        {
            json.WriteStartObject();
            json.WriteObjects("ranks", Ranks, rank => Write(json, rank));
            json.WriteStartObject("exchange");
            json.WriteNumber("assumed_rate", Exchange.Rate);
            json.WriteNumber("every_steps", Exchange.Steps);
            json.WriteNumber("bytes_per_exchange", Math.Round(Exchange.Bytes));
            json.WriteNumber("bytes_per_simulated_second", Math.Round(Exchange.Bytes * Exchange.PerSecond));
            json.WriteEndObject();
            if (Built is { Ranks: [var built] })
            {
                json.WriteStartObject("built");
                Write(
                    json,
                    new(built.Rank, built.Neurons, built.Synapses, built.PeakMemoryBytes)
                    {
                        DeviceMemoryBytes = built.PeakDeviceMemoryBytes,
                    }
                );
                json.WriteNumber("build_seconds", Built.BuildSeconds);
                json.WriteEndObject();
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    private string[] Cells(RankPlan rank)
    {
        string[] cells = [$"{rank.Rank}", $"{rank.Neurons:N0}", $"{rank.Synapses:N0}", ByteSize.Of(rank.MemoryBytes)];
        return HasDevice ? [.. cells, ByteSize.Of(rank.DeviceMemoryBytes)] : cells;
    }

    private void Write(Utf8JsonWriter json, RankPlan rank)
    {
        json.WriteNumber("rank", rank.Rank);
        json.WriteNumber("neurons", rank.Neurons);
        json.WriteNumber("synapses", rank.Synapses);
        json.WriteNumber("memory_bytes", rank.MemoryBytes);
        if (HasDevice)
        {
            json.WriteNumber("device_memory_bytes", rank.DeviceMemoryBytes);
        }
    }
}

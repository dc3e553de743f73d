using System.CommandLine;
using System.Text.Json.Nodes;
using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Wmat;

internal static class InfoCommand
{
    public static Command Create(TextWriter output, ILogger log)
    {
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = new MatrixCommand(
            "info",
            "Print a matrix's size, weights and degrees, and each file's share.",
            log
        )
        {
            json,
        };
        command.SetAction(call =>
        {
            JsonObject facts = Measure(command.Open(call));
            output.WriteLine(
                call.GetValue(json)
                    ? facts.ToJsonString(new() { WriteIndented = true })
                    : string.Join('\n', AsLines(facts))
            );
        });
        return command;
    }

    private static JsonObject Measure(Matrix matrix)
    {
        var weights = new Summary();
        DegreeCounter incoming = new();
        DegreeCounter outgoing = new();
        long[] counts = new long[matrix.Files.Count];
        matrix.Scan(
            (part, entries) =>
            {
                counts[part] += entries.Length;
                foreach (MatrixEntry entry in entries)
                {
                    weights.Add(entry.Value);
                    outgoing.Add(entry.Row);
                    incoming.Add(entry.Column);
                }
            }
        );

        JsonObject facts = WithSpread(
            weights,
            new()
            {
                ["rows"] = matrix.Rows,
                ["cols"] = matrix.Columns,
                ["nonzeros"] = weights.Count,
                ["sum"] = weights.Sum,
            }
        );
        facts["repeated"] = matrix.ScanRows(_ => { });
        facts["in_degree"] = WithSpread(incoming.Summarise(matrix.Columns), []);
        facts["out_degree"] = WithSpread(outgoing.Summarise(matrix.Rows), []);
        var files = matrix.Files.Zip(counts, (path, count) => ShareOf(path, count, weights.Count));
        facts["files"] = new JsonArray([.. files]);
        return facts;
    }

    private static JsonObject ShareOf(string path, long count, long total) =>
        new()
        {
            ["path"] = path,
            ["nonzeros"] = count,
            ["share"] = (double)count / Math.Max(1, total),
        };

    private static JsonObject WithSpread(Summary values, JsonObject facts)
    {
        bool any = values.Count > 0;
        facts["min"] = any ? values.Min : null;
        facts["max"] = any ? values.Max : null;
        facts["mean"] = any ? values.Mean : null;
        facts["sd"] = any ? values.Sd : null;
        return facts;
    }

    private static IEnumerable<string> AsLines(JsonObject facts) =>
        facts.SelectMany(fact =>
            fact.Value is JsonArray files
                ? files.Select(file => $"{"file", -11}{AsText(file)}")
                : [$"{fact.Key, -11}{AsText(fact.Value)}"]
        );

    private static string AsText(JsonNode? node) =>
        node switch
        {
            null => "-",
            JsonObject parts => string.Join(
                "  ",
                parts.Select(part => part.Key == "path" ? AsText(part.Value) : $"{part.Key} {AsText(part.Value)}")
            ),
            JsonValue value when value.TryGetValue(out double number) => $"{number:g7}",
            _ => node.ToString(),
        };
}

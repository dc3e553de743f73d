using System.CommandLine;
using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Microsoft.Extensions.Logging;
using SpikeNet.Cli;
using SpikeNet.Cli.Report;
using SpikeNet.Tools;

namespace SpikeNet.Tests.Report;

public sealed class ReportCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly StringWriter errors = new();
    private readonly JsonNode run = JsonNode.Parse(
        """
        {
          "version": "1.2.3", "model": "nets/tiny.toml", "seed": 18446744073709551615, "dt": 1e-4,
          "status": "done", "device": "cpu", "communicator": "threads",
          "start_seconds": 0, "end_seconds": 2, "simulated_seconds": 2,
          "build_seconds": 0.1, "run_seconds": 0.5, "imbalance": 1.25, "unknown": [1],
          "groups": [{ "name": "e", "model": "TIF", "size": 4, "spikes": 0, "rate": 0 }],
          "ranks": [{ "rank": 0, "neurons": 4, "synapses": 7, "events": 9, "update_seconds": 0.2,
                      "propagate_seconds": 0.2, "exchange_seconds": 0.1, "peak_memory_bytes": 50000000 }],
          "files": []
        }
        """
    )!;

    public void Dispose()
    {
        errors.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void RatesAndCvsAreThoseOfTheSpikesOfAllRanks()
    {
        // Neuron 0 has intervals of 0.1 and 0.3 s, so a CV of 0.5, and changes ranks. Neuron 1 is regular.
        folder.Write("e.0.ras", "0.2 1\n0.4 1\n0.5 0\n0.6 1\n0.8 1\n2.0 3\n");
        folder.Write("e.1.ras", "0.1 0\n0.2 0\n");
        List("spikes", "e.ras", perRank: true);
        XElement page = Draw();
        Assert.Equal(8, Named(page, "path").First().Attribute("d")!.Value.Count('M'));
        Assert.Contains("4 neurons: mean 1, sd 0.791, from 0 to 2.", page.Value);
        Assert.Contains("2 neurons with 3 or more spikes: mean 0.25, sd 0.25, from 0 to 0.5.", page.Value);
        Assert.Empty(Notes(page));
    }

    [Fact]
    public void CorrelationsAreThoseOfNumPy()
    {
        // In 5 bins the counts are 2 0 1 0 0, 1 0 1 0 0 and 0 1 0 0 0. Their corrcoef is 0.9186, -0.375 and -0.4082.
        run["end_seconds"] = 0.01;
        List("spikes", folder.Write("e.ras", "0 0\n0.001 1\n0.0015 0\n0.002 2\n0.004 0\n0.004 1\n"));
        Assert.Contains(
            "3 active pairs among 4 neurons, in bins of 2 ms: mean 0.0451, sd 0.618, from -0.408 to 0.919.",
            Draw().Value
        );
    }

    [Fact]
    public void TheLastSpikesOfSeveralGroupsAreStackedWithTheFirstOnTop()
    {
        List("spikes", folder.Write("a.ras", "0.1 0\n1.7 0\n1.9 3\n"));
        List("spikes", folder.Write("b.ras", "1.8 3\n"));
        XElement[] layers = [.. Named(Named(Draw(), "figure").First(), "path")];
        static double[] Heights(XElement layer) =>
            [
                .. layer
                    .Attribute("d")!
                    .Value.Split("h0", StringSplitOptions.RemoveEmptyEntries)
                    .Select(mark => double.Parse(mark.Split(' ')[1], CultureInfo.InvariantCulture)),
            ];
        Assert.Equal([2, 1], layers.Select(layer => Heights(layer).Length));
        Assert.True(Heights(layers[0]).Max() < Heights(layers[1])[0]);
    }

    [Theory]
    [InlineData("0.05 0\n1.5 1\n", "mean 0.25 Hz")]
    [InlineData("1.2 0\n1.5 1\n", "mean 0.5 Hz")]
    public void AfterAResumeRatesCoverTheTimeThatWasRecorded(string spikes, string rate)
    {
        run["start_seconds"] = 1;
        List("spikes", folder.Write("e.ras", spikes));
        Assert.Contains(rate, Draw().Value);
    }

    [Theory]
    [InlineData("state", "mem of neuron 3", "0 -0.07\n1 -0.05\n", "membrane potential (mV)", "-60")]
    [InlineData("state", "g_ampa of neuron 3", "0 0\n1 8\n", "conductance (× leak)", "8")]
    [InlineData("states", "mem of 9 neurons", "0 -0.07 -0.06\n1 -0.05 -0.06\n", "membrane potential (mV)", "-60")]
    [InlineData("rate", null, "1 0\n2 40\n", "rate (Hz)", "40")]
    [InlineData("pattern_rates", null, "1 0 3\n2 4 40\n", "rate (Hz)", "40")]
    [InlineData("weights", null, "1 3 3\n", "weight (model units)", "3")]
    [InlineData("weight_statistics", null, "0 10 0\n1 10 30\n", "weight (model units)", "-20")]
    [InlineData("stimulus_log", null, "0 3\n1 -1\n", "pattern (−1: none)", "-1")]
    public void ASeriesIsDrawnInItsUnit(string kind, string? detail, string text, string axis, string tick)
    {
        List(kind, folder.Write("series", text), detail: detail);
        Assert.Superset(
            new HashSet<string> { "time (s)", axis, tick },
            Named(Named(Draw(), "figure").First(), "text").Select(label => label.Value).ToHashSet()
        );
    }

    [Fact]
    public void ARateThatDiffersFromTheGroupsSaysWhatEachCovers()
    {
        run["groups"]![0]!["spikes"] = 24;
        run["groups"]![0]!["rate"] = 3;
        List("spikes", folder.Write("e.ras", "0.6 0\n0.9 1\n"), neurons: 2);
        run["files"]![0]!["start"] = 0.5;
        run["files"]![0]!["stop"] = 1;
        Assert.Contains(
            "mean 2 Hz. That is for the 2 recorded neurons from 0.5 to 1 s; "
                + "the 3 Hz in the table of groups is for all 4 from 0 to 2 s.",
            Draw().Value
        );
    }

    [Fact]
    public void EachPhaseHasItsRatesAndEachAssemblyItsResponseToEachCue()
    {
        // Neurons 1 and 3 prefer pattern 0, and neuron 0 pattern 1. The one cue wakes neuron 0, which goes on firing.
        run["phases"] = JsonNode.Parse(
            """[{ "name": "probe", "start": 1, "stop": 2, "groups": [{ "name": "e", "spikes": 5, "rate": 1.25 }] }]"""
        );
        List(
            "spikes",
            folder.Write("e.ras", "0.1 1\n0.1 3\n0.2 3\n0.6 0\n0.7 0\n1.1 0\n1.15 1\n1.3 2\n1.7 0\n1.8 0\n")
        );
        List("stimulus_log", folder.Write("shown", "0 0\n0.5 1\n1 0\n1.2 -1\n"));
        run["files"]![1]!["source"] = "input";
        XElement page = Draw();
        string[] tables =
        [
            .. Named(page, "table").Select(table => string.Join('|', Named(table, "td").Select(cell => cell.Value))),
        ];
        Assert.Equal(
            ["probe|1 to 2|1.25", "01×|3.0|0.0|0.0|11×|0.0|4.0|0.0", "01×|2.5|5.0|0.0", "01×|0.0|5.0|0.0"],
            tables[1..5]
        );
        Assert.Contains(Named(page, "text"), label => label.Value == "probe");
        Assert.Contains(Named(page, "path"), path => (string?)path.Attribute("class") == "phase");
    }

    [Fact]
    public void PatternWeightsShowEachPatternAndTheMeanBetweenThem()
    {
        string headings = string.Join(' ', Enumerable.Range(0, 9).Select(column => $"{column / 3}->{column % 3}"));
        List("pattern_weights", folder.Write("blocks", $"# time {headings}\n1 9 1 2 3 8 4 5 9 7\n"));
        Assert.Contains("pattern 2 → 2", Draw().Value);
        Curve[] curves = Curve.Choose("pattern_weights", headings.Split(' '), 9);
        Assert.Equal([9, 8, 7, 4], curves.Select(curve => curve.ValueOf([9, 1, 2, 3, 8, 4, 5, 9, 7])));
    }

    [Fact]
    public void NoAbsolutePathIsShown()
    {
        run["model"] = "/home/secret user/tiny.toml";
        run["status"] = "stopped; go on with --resume /home/secret user/it's secret/state";
        List("state", folder.Write("trace", "0 1\n1 x\n"));
        List("spikes", "/secret/e.ras");
        string page = Draw().ToString();
        Assert.DoesNotContain("secret", page);
        Assert.DoesNotContain(Path.GetFileName(folder.Path), page);
        Assert.Contains("…/trace", page);
    }

    [Fact]
    public void DrawsTheWeightsOfAllRanksAndTheTimeOfEach()
    {
        List("wmat", Repository.Reference("three-ranks/recurrent.wmat"), perRank: true);
        string text = Draw().Value;
        Assert.All(
            ["471 synapses: mean 0.4, sd 0,", "wall time (s)", "1.25 times as long", "seed 18446744073709551615"],
            part => Assert.Contains(part, text)
        );
    }

    [Fact]
    public void NamesStayTextAndNothingIsFetched()
    {
        const string Name = "</title></svg><script src=\"x\">&amp;'_{a}";
        Array.ForEach(["model", "status", "device", "communicator", "version", "seed"], key => run[key] = Name);
        run["groups"]![0]!["name"] = Name + "\u0001";
        List("state", folder.Write("<img src=x>", "0 1\n1 <b>\n"), detail: Name);
        List(Name, Name, detail: Name);
        XElement page = Draw();
        Assert.Contains(Named(page, "h3"), heading => heading.Value.Contains(Name));
        Assert.Contains(Named(page, "td"), cell => cell.Value == Name);
        Assert.DoesNotContain(page.Descendants(), node =>
            node.Name.LocalName is "script" or "img" or "link" || node.Attribute("src") is not null
        );
        Assert.DoesNotContain("://", page.ToString());
        Assert.Distinct(page.Descendants().Attributes("id").Select(id => id.Value));
    }

    [Theory]
    [InlineData("spikes", null, "missing")]
    [InlineData("checkpoint", null, "missing: gone")]
    [InlineData("spikes", "0.1 1\n0.2", "cut off")]
    [InlineData("spikes", "0.2 1\n0.1 1\n", "backwards")]
    [InlineData("spikes", "0.1 4\n9 0\n", "left out 2")]
    [InlineData("state", "0 1\n1 nan\n", "Only the samples before it are drawn")]
    [InlineData("wmat", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1", "cut off")]
    public void AMissingOrDamagedFileGetsANoteAndAWarning(string kind, string? text, string cause)
    {
        List(kind, text is null ? "gone" : folder.Write("data", text));
        Assert.Contains(cause, Assert.Single(Notes(Draw())));
        Assert.Contains(cause, errors.ToString());
    }

    [Fact]
    public void AnIncompleteSetGetsANote()
    {
        folder.Write("e.0.ras", "");
        List("spikes", "e.ras", perRank: true);
        run["groups"]![0]!["spikes"] = 5;
        Assert.Contains("only 0 of the 5 spikes", Assert.Single(Notes(Draw())));
        run["ranks"]!.AsArray().Add(run["ranks"]![0]!.DeepClone());
        Assert.Contains("only 1 of the 2 ranks", Assert.Single(Notes(Draw())));
    }

    [Theory]
    [InlineData(null, null, "holds no run.json")]
    [InlineData("]}", "", "run.json:")]
    [InlineData("\"dt\"", "\"step\"", "dt")]
    [InlineData("1e-4", "0", "impossible dt")]
    [InlineData("\"files\":[]", "\"files\":[null]", "null")]
    public void AMissingOrDamagedRunFileIsAnError(string? part, string? replacement, string cause)
    {
        if (part is not null)
        {
            folder.Write("run.json", run.ToJsonString().Replace(part, replacement));
        }

        Assert.Equal(2, Report());
        Assert.Contains(cause, Assert.Single(errors.ToString().Trim().Split('\n')));
        Assert.False(File.Exists(folder["report.html"]));
    }

    [Fact]
    public void ManyLargeRecordingsStayUnderFiveMegabytes()
    {
        var random = new Random(1);
        using (var spikes = new RecordWriter(File.Create(folder["e.spk"]), 1e-4, binary: true))
        using (var trace = new RecordWriter(File.Create(folder["trace"]), 1e-4, binary: false))
        {
            spikes.WriteSpikeHeader();
            for (int step = 0; step < 20_000; step++)
            {
                spikes.WriteSpikes(step, [.. Enumerable.Range(0, 20).Select(_ => random.Next(1000))]);
                if (step % 25 == 0)
                {
                    trace.WriteValues(step, [.. Enumerable.Range(0, 30).Select(_ => random.NextSingle())]);
                }
            }
        }

        for (int copy = 0; copy < 100; copy++)
        {
            List("spikes", "e.spk", neurons: 1000);
            Array.ForEach(["state", "pattern_rates", "weights"], kind => List(kind, "trace"));
        }

        XElement page = Draw();
        Assert.InRange(new FileInfo(folder["report.html"]).Length, 1, 5_000_000);
        Assert.Equal(4, Notes(page).Count(note => note.Contains("of 100 recordings are drawn")));
        byte[] png = Convert.FromBase64String(Named(page, "image").First().Attribute("href")!.Value.Split(',')[1]);
        var pixels = new MemoryStream();
        new ZLibStream(
            new MemoryStream(png[(png.AsSpan().IndexOf("IDAT"u8) + 4)..]),
            CompressionMode.Decompress
        ).CopyTo(pixels);
        Assert.Equal(250 * (1 + 1000), pixels.Length);
    }

    [Fact]
    public void ThePageDoesNotDependOnTheLocale()
    {
        List("spikes", folder.Write("e.ras", "0.1 0\n"));
        string expected = Draw().ToString();
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        Assert.Equal(expected, Draw().ToString());
    }

    private static IEnumerable<XElement> Named(XElement parent, string name) =>
        parent.Descendants().Where(node => node.Name.LocalName == name);

    private static IEnumerable<string> Notes(XElement page) =>
        Named(page, "p").Where(node => (string?)node.Attribute("class") == "note").Select(node => node.Value);

    private void List(string kind, string file, bool perRank = false, string? detail = null, int neurons = 4) =>
        run["files"]!
            .AsArray()
            .Add(
                JsonSerializer.SerializeToNode(
                    new
                    {
                        kind,
                        file,
                        per_rank = perRank,
                        source = "e",
                        detail,
                        neurons,
                    }
                )
            );

    private int Report() =>
        CommandRunner.Run(
            new RootCommand { ReportCommand.Create(TextWriter.Null, new MessageLog(errors, LogLevel.Warning)) },
            ["report", folder.Path],
            TextWriter.Null,
            errors
        );

    private XElement Draw()
    {
        folder.Write("run.json", run.ToJsonString());
        Assert.True(Report() == 0, errors.ToString());
        return XElement.Load(folder["report.html"]);
    }
}

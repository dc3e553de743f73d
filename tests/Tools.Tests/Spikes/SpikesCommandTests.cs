using System.CommandLine;
using System.Globalization;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using SpikeNet.Cli;
using SpikeNet.Tools;

namespace SpikeNet.Tests.Spikes;

public sealed class SpikesCommandTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly StringWriter errors = new();

    public void Dispose()
    {
        folder.Dispose();
        errors.Dispose();
    }

    [Fact]
    public void TakesAUnitAFirstIdAndAPopulation()
    {
        string file = folder.Write("s.csv", "time,id,population\n12.5,4,e\n20,4,i\n");
        Assert.Equal(0, Run(file, "--time-unit", "ms", "--first-id", "1", "--population", "e", "-o", folder["e.ras"]));
        Assert.Equal("0.012500 3\n", File.ReadAllText(folder["e.ras"]));
    }

    [Fact]
    public void MergesAurynsSetByTimeAndThenId()
    {
        string set = Repository.Reference("three-ranks/cells.spk");
        Assert.Equal(0, Run(set, "-o", folder["all.ras"]));
        string[] lines = File.ReadAllLines(folder["all.ras"]);
        Assert.Equal(1136, lines.Length);
        Assert.Equal(
            SpikeFile
                .ReadSorted(set, 1e-4, 100, NullLogger.Instance)
                .Select(s => string.Create(CultureInfo.InvariantCulture, $"{s.Step * 1e-4:F6} {s.Id}")),
            lines
        );
    }

    [Theory]
    [InlineData(null, null, null, null, "0.100000 1|0.100000 2|0.100000 5|0.2000001 0|0.300000 3|0.300000 4|")]
    [InlineData(0.1, 0.3, null, 5, "0.100000 1|0.100000 2|0.2000001 0|")]
    [InlineData(0.0, null, 0.2, null, "0.2000001 0|0.300000 3|0.300000 4|")]
    [InlineData(null, 0.2, 0.1, 2, "0.100000 1|")]
    [InlineData(7.0, null, null, null, "")]
    public void MergesTextAndBinaryWithinAWindow(double? from, double? to, double? last, int? maxId, string expected)
    {
        File.WriteAllBytes(
            folder["b.spk"],
            [.. new uint[] { 10_000, 287_960_084, 1000, 5, 1000, 1, 3000, 3 }.SelectMany(BitConverter.GetBytes)]
        );
        string[] files =
        [
            folder.Write("unsorted.ras", "0.3 4\n0.1 2\n0.2000001 0\n"),
            folder["b.spk"],
            folder.Write("silent.ras", ""),
        ];
        var output = new MemoryStream();
        new SpikeMerge(from, to, last, maxId).Write(files, output, NullLogger.Instance);
        Assert.Equal(expected, Encoding.ASCII.GetString(output.ToArray()).Replace('\n', '|'));
    }

    [Theory]
    [InlineData("", "s.ras:2: found 'nan'")]
    [InlineData("--from 2 --to 1", "later than")]
    [InlineData("--from 0,5", "decimal comma")]
    [InlineData("--maxid -1", "at least 0")]
    public void AWrongCallOrFileGivesOneMessageAndKeepsTheOutput(string options, string cause)
    {
        string[] call =
        [
            folder.Write("s.ras", "0 1\nnan 2\n"),
            "-o",
            folder.Write("out.ras", "old"),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        Assert.Equal(2, Run(call));
        Assert.Contains(cause, Assert.Single(errors.ToString().Trim().Split('\n')));
        Assert.Equal("old", File.ReadAllText(folder["out.ras"]));
    }

    private int Run(params string[] arguments) =>
        CommandRunner.Run(
            new RootCommand { SpikesCommand.Create(errors, NullLogger.Instance) },
            ["spikes", .. arguments],
            TextWriter.Null,
            errors
        );
}

using System.Text;
using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class RecordTests : FileTest
{
    [Fact]
    public void ReadsTheSpikesThatAurynWrote() =>
        Assert.Equal(1136, SpikeFile.ReadSorted(Repository.Reference("three-ranks/cells.spk"), 1e-4, 100, Log).Length);

    [Theory]
    [InlineData("# unsorted\n0.00031 2\n0.000300 1\n0.0003 1\n0.00006 3.000000e+00\n")]
    [InlineData("time (s), id\n0.00031, 2\n0.0003, 1\n0.0003, 1\n0.00006, 3\n")]
    [InlineData(",neuron,time\n0,2,0.00031\n1,1,0.0003\n2,1,0.0003\n3,3,0.00006\n")]
    [InlineData("Zeit;Zelle\n0,00031;2\n0,0003;1\n0,0003;1\n6E-5;3\n")]
    public void InputIsRoundedAndSorted(string text) =>
        Assert.Equal(
            [new(1, 3), new(3, 1), new(3, 1), new(3, 2)],
            SpikeFile.ReadSorted(Folder.Write("s.ras", text), 1e-4, 4, Log)
        );

    [Fact]
    public void AnEmptyInputGivesAWarning()
    {
        Assert.Empty(SpikeFile.ReadSorted(Folder.Write("s.ras", "time,id\n"), 1e-4, 1, Log));
        Assert.Contains("no spikes", Assert.Single(Log));
    }

    [Fact]
    public void IdsBeyondTheGroupGiveOneWarning()
    {
        Assert.Single(SpikeFile.ReadSorted(Folder.Write("s.ras", "0 0\n0 1\n0 2\n"), 1e-4, 1, Log));
        Assert.Contains("skipped 2", Assert.Single(Log));
    }

    [Theory]
    [InlineData("s.ras", "0.1 1\n-0.1 1\n", 2, "negative")]
    [InlineData("s.ras", "0.1 1\n0.2", 2, "cut off")]
    [InlineData("s.ras", "1 0.1\n", 1, "whole number")]
    [InlineData("s.ras", "sender time_step time_offset\n1 20 0\n", 1, "'time_unit'")]
    [InlineData("s.ras", "time,id\n0.1,1\n#DIV/0!,3\n", 3, "spreadsheet error '#DIV/0!'")]
    [InlineData("s.ras", "time,id\n0.1,1\n,3\n", 3, "one number in each field")]
    [InlineData("s.ras", "time,id\n0.1,1\n0,2,3\n", 3, "Decimal commas")]
    [InlineData("s.spk", "0.100000 1\n", 0, "header")]
    public void RefusesWithFileLineAndCause(string name, string text, long line, string cause) =>
        AssertRefused(() => SpikeFile.ReadSorted(Folder.Write(name, text), 1e-4, 4, Log), name, line, cause);

    [Fact]
    public void ASpikeFileOfAnyVersionIsReadButACutOneIsNot()
    {
        byte[] bytes = [.. new uint[] { 1000, 287_960_999, 5, 2 }.SelectMany(BitConverter.GetBytes)];
        Assert.Equal([new(50, 2)], SpikeFile.ReadSorted(WriteBytes("s.spk", bytes), 1e-4, 4, Log));
        AssertRefused(
            () => SpikeFile.ReadSorted(WriteBytes("s.spk", bytes[..^1]), 1e-4, 4, Log),
            "s.spk",
            0,
            "cut off"
        );
    }

    [Theory]
    [InlineData(1e-4, "1.234500 0\n1.234500 42\n1.234500 5.0000000e-01 -2.0000000e+00\n")]
    [InlineData(2.5e-7, "0.00308625 0\n0.00308625 42\n0.00308625 5.0000000e-01 -2.0000000e+00\n")]
    public void TextHasAsManyDecimalsAsTheStepNeeds(double dt, string text) =>
        Assert.Equal(text, Encoding.ASCII.GetString(Record(dt, binary: false, writer =>
                {
                    writer.WriteSpikeHeader();
                    writer.WriteSpikes(12_345, [0, 42]);
                    writer.WriteValues(12_345, [0.5f, -2]);
                })));

    [Fact]
    public void BinaryHeadersAreAuryns()
    {
        Assert.Equal(
            File.ReadAllBytes(Repository.Reference("three-ranks/cells.0.spk"))[..4],
            Record(1e-4, true, writer => writer.WriteSpikeHeader())[..4]
        );
        Assert.Equal(287_960_084u, BitConverter.ToUInt32(Record(1e-4, true, writer => writer.WriteSpikeHeader()), 4));
        Assert.Equal(61_084f, BitConverter.ToSingle(Record(1e-4, true, writer => writer.WriteStateHeader()), 4));
    }

    [Fact]
    public void BinaryFilesRefuseWhatTheyCannotHold()
    {
        Assert.Contains(
            "4294967296",
            Assert.Throws<SpikeNetException>(() => Record(1e-4, true, writer => writer.WriteValue(1L << 32, 0))).Message
        );
        Assert.Contains(
            "steps per second",
            Assert.Throws<InputException>(() => new RecordWriter(Stream.Null, 3e-4, true)).Message
        );
    }

    [Fact]
    public void SpikesAndStatesSurviveARoundTrip()
    {
        Gen<(long Step, int Id, float Value)> record = Gen.Select(
            Gen.Long[0, uint.MaxValue],
            Gen.Int[0, int.MaxValue - 1],
            Gen.Float.Where(float.IsFinite)
        );
        ForAll(
            Gen.Select(record.Array[0, 5000], Gen.OneOfConst(1e-4, 1e-5, 2.5e-7, 1 / 30_000.0), Gen.Bool),
            24,
            sample =>
            {
                var (records, dt, binary) = sample;
                string spikes = WriteBytes("spikes", Record(dt, binary, writer =>
                    {
                        writer.WriteSpikeHeader();
                        Array.ForEach(records, r => writer.WriteSpikes(r.Step, [r.Id]));
                    }));
                Assert.Equal(
                    records.Order().Select(r => new Spike(r.Step, r.Id)),
                    SpikeFile.ReadSorted(spikes, dt, int.MaxValue, Log)
                );

                string states = WriteBytes("states", Record(dt, binary, writer =>
                    {
                        writer.WriteStateHeader();
                        Array.ForEach(records, r => writer.WriteValue(r.Step, r.Value));
                    }));
                List<(long, float)> read = [];
                SeriesFile.Scan(states, (time, values) => read.Add(((long)Math.Round(time / dt), values[0])));
                Assert.Equal(records.Select(r => (r.Step, r.Value)), read);
            }
        );
    }

    [Fact]
    public void ASeriesKeepsItsWidth() =>
        AssertRefused(
            () => SeriesFile.Scan(Folder.Write("r.txt", "0 1 2\n1 3\n"), (_, _) => { }),
            "r.txt",
            2,
            "expected 2"
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RecordingAllocatesNothing(bool binary)
    {
        using var writer = new RecordWriter(Stream.Null, 1e-4, binary);
        int[] ids = [1, 20, 300];
        long before = 0;
        for (int step = 0; step < 10_000; step++)
        {
            before = step == 1 ? GC.GetAllocatedBytesForCurrentThread() : before;
            writer.WriteSpikes(step, ids);
            writer.WriteValue(step, step * 0.1f);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static byte[] Record(double dt, bool binary, Action<RecordWriter> write)
    {
        var stream = new MemoryStream();
        using (var writer = new RecordWriter(stream, dt, binary))
        {
            write(writer);
        }

        return stream.ToArray();
    }
}

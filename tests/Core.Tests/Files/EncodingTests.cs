using System.Globalization;
using System.Text;

namespace SpikeNet.Tests.Files;

public sealed class EncodingTests : FileTest
{
    private static readonly Dictionary<string, Func<string, byte[]>> Savers = new()
    {
        ["clean"] = Encoding.UTF8.GetBytes,
        ["byte-order mark"] = text => Encoding.UTF8.GetBytes('\uFEFF' + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text.Replace("\n", "\r\n")),
        ["UTF-16 big-endian"] = text => Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text),
        ["UTF-16 unmarked"] = Encoding.Unicode.GetBytes,
        ["Latin-1"] = Encoding.Latin1.GetBytes,
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["no final newline"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["tabs"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\t')),
        ["runs of spaces"] = text => Encoding.UTF8.GetBytes(text.Replace(" ", "   ").Replace("\n", " \n ")),
        ["decimal commas"] = text => Encoding.UTF8.GetBytes(text.Replace('.', ',')),
        ["gzip"] = text => Gzip(Encoding.UTF8.GetBytes(text)),
        ["joined gzip"] = text =>
            [.. Gzip(Encoding.UTF8.GetBytes(text[..5])), .. Gzip(Encoding.UTF8.GetBytes(text[5..]))],
    };

    public static TheoryData<string> Forms => [.. Savers.Keys];

    [Theory]
    [MemberData(nameof(Forms))]
    public void EveryFormGivesTheCleanResultInAGermanLocale(string form)
    {
        string Write(string name, string text) => WriteBytes($"Müller's données/{name}", Savers[form](text));
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };

        Assert.Equal(
            [new(0, 1, 0.5f), new(1, 0, -1.25f)],
            Load(Write("w.wmat", Banner + "% Größe\n2 2 2\n1 2 0.5\n\n2 1 -1.25\n"))
        );
        Assert.Equal(
            [
                [new(1, 0.5f), new(2, 1)],
                [new(3, 1)],
            ],
            PatFile.Read(Write("p.pat", "# Größe\n1 0.5\n2\n\n3\n"), 4, Log)
        );
        Assert.Equal(
            [new(3, 1), new(15_000, 0)],
            SpikeFile.ReadSorted(Write("s.ras", "# Größe\n0.0003 1\n1.5 0\n"), 1e-4, 2, Log)
        );
        Assert.Equal(
            "#Größe\ndt=1\n",
            TextFile.ReadAll(Write("m.toml", "#Größe\ndt=1\n")).Replace(" ", "").TrimEnd() + "\n"
        );
        Assert.Equal([new(0, 0, 1234.5f)], Load(Save("saved.wmat", 1, new MatrixEntry(0, 0, 1234.5f))));
        Assert.Empty(Log);
    }

    [Fact]
    public void ACarriageReturnAndLineFeedStayOneNewlineAcrossBuffers() =>
        Assert.Equal(
            string.Concat(Enumerable.Repeat("a\n", 70_000)),
            TextFile.ReadAll(Folder.Write("a", string.Concat(Enumerable.Repeat("a\r\n", 70_000))))
        );

    [Fact]
    public void AGzipFileCutAnywhereIsRefused()
    {
        byte[] packed = Gzip(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, 50).Select(id => $"{id}\n"))));
        for (int length = 2; length < packed.Length; length++)
        {
            Assert.Throws<InputException>(() => TextFile.ReadAll(WriteBytes("p.gz", packed[..length])));
        }
    }

    [Fact]
    public void LimitsAndUnreadableFilesAreRefused()
    {
        AssertRefused(
            () => TextFile.ReadAll(Folder.Write("long", "a\n" + new string('x', (1 << 20) + 1))),
            "long",
            2,
            "1 MiB"
        );
        AssertRefused(
            () =>
                TextFile.ReadAll(
                    Folder.Write("big", string.Concat(Enumerable.Repeat(new string('x', 1 << 19) + "\n", 33)))
                ),
            "big",
            0,
            "16 MiB"
        );
        AssertRefused(() => TextFile.ReadAll(WriteBytes("b", [1, 2, 0, 0, 0])), "b", 0, "binary");
        AssertRefused(() => PatFile.Read(Folder["no.pat"], 1, Log), "no.pat", 0, "does not exist");
        AssertRefused(() => Load(Folder["no/no.wmat"]), "no.wmat", 0, "does not exist");
        AssertRefused(() => Load(Directory.CreateDirectory(Folder["d"]).FullName), "d", 0, "folder");
    }
}

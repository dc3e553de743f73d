using System.Text;
using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class WmatSetTests : FileTest
{
    [Fact]
    public void ReadsTheSetThatAurynWrote()
    {
        Assert.Equal(471, Load(Repository.Reference("three-ranks/recurrent.wmat")).Count);
        Assert.Empty(Log);
        Assert.Equal(157, Load(Repository.Reference("three-ranks/recurrent.1.wmat")).Count);
        Assert.Contains("one file of a set of 3", Assert.Single(Log));
    }

    [Fact]
    public void WritesAurynsLinesAndOneCommentMore()
    {
        string original = Repository.Reference("three-ranks/recurrent.1.wmat");
        using (var writer = new WmatWriter(Folder["w.wmat"], new("SparseConnection", 100, 100, 157, 7, 1, 3)))
        {
            Load(original).ForEach(entry => writer.Write(entry.Row, entry.Column, entry.Value));
            writer.Commit();
        }

        Assert.Equal(
            File.ReadLines(original),
            File.ReadLines(Folder["w.wmat"]).Where(line => !line.StartsWith("% SpikeNet", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void ANameStaysOnOneShortLine()
    {
        string[] lines = new WmatHeader("a\nb\r" + new string('é', 300), 1, 1, 0, 0, 0, 1).ToText().Split('\n', '\r');
        Assert.Equal("1 1 0", lines[6]);
        Assert.All(lines, line => Assert.True(Encoding.UTF8.GetByteCount(line) < 254));
    }

    [Fact]
    public void AnyMatrixSurvivesARoundTripOnAnyNumberOfRanks()
    {
        Gen<MatrixEntry> entry = Gen.Select(
            Gen.Int[0, 999],
            Gen.Int[0, 999],
            Gen.Float.Where(float.IsFinite),
            (row, column, value) => new MatrixEntry(row, column, value)
        );
        ForAll(Gen.Select(entry.Array[0, 3000], Gen.Int[1, 4], Gen.OneOfConst("w.wmat", "w.wmat.gz")), 25, sample =>
        {
            (MatrixEntry[] entries, int ranks, string name) = sample;
            Assert.Equal(entries.OrderBy(e => e.Column % ranks), Load(Save(name, ranks, entries)));
        });
    }

    [Fact]
    public void SavingOnFourRanksAndThenOnTwoLeavesTheSecondMatrix()
    {
        Save("w.wmat", 4, Row(1));
        Assert.Equal(Row(2), Load(Save("w.wmat", 2, Row(2))).OrderBy(entry => entry.Column));
    }

    [Theory]
    [InlineData(0, "w.1.wmat")]
    [InlineData(1, "w.0.wmat")]
    [InlineData(2, "w.0.wmat")]
    public void AMissingFileIsNamed(int rank, string witness)
    {
        string path = Save("w.wmat", 3, Row(1));
        File.Delete(RankFiles.PathOf(path, rank));
        AssertRefused(() => WmatSet.Open(path, Log, onlyPart: 0), witness, 5, $"w.{rank}.wmat is missing");
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 1)]
    [InlineData(4, 2)]
    public void AFileFromAnotherSaveIsNamed(int otherRanks, int rank)
    {
        string path = Save("w.wmat", 2, Row(1));
        File.Copy(
            RankFiles.PathOf(Save("other.wmat", otherRanks, Row(2)), rank),
            RankFiles.PathOf(path, rank),
            overwrite: true
        );
        AssertRefused(() => Load(path), $"w.{rank}.wmat", 5, "another save");
    }

    [Fact]
    public void OpeningForOnePartLeavesTheOthersUntilTheyAreRead()
    {
        string path = Save("w.wmat", 3, Row(1));
        File.Copy(Folder["w.1.wmat"], Folder["w.2.wmat"], overwrite: true);
        var set = WmatSet.Open(path, Log, onlyPart: 1);
        AssertRefused(() => set.Read(2, _ => { }), "w.2.wmat", 5, "part 1");
        AssertRefused(() => WmatSet.Open(path, Log, onlyPart: 2), "w.2.wmat", 5, "part 1");
    }

    [Fact]
    public void AurynsSetMayBeginAtALaterRank()
    {
        Folder.Write("w.2.wmat", Banner + "% Locked range: 1\n1 1 1\n1 1 1\n");
        Assert.Single(Load(Folder["w.wmat"]));
    }

    [Fact]
    public void AFileBesideASetMustBeToldApart()
    {
        string path = Save("w.wmat", 2, Row(1));
        Folder.Write("w.wmat", Banner + "1 1 0\n");
        AssertRefused(() => Load(path), "w.wmat", 0, "Which is meant?");
        Assert.Equal(8, Load(Folder["w.*.wmat"]).Count);
    }

    [Fact]
    public void OurOwnFileCutAnywhereIsRefused()
    {
        byte[] whole = File.ReadAllBytes(RankFiles.PathOf(Save("w.wmat", 1, Row(0.4f)), 0));
        for (int length = 0; length < whole.Length - 1; length++)
        {
            Assert.Throws<InputException>(() => Load(WriteBytes("cut.wmat", whole[..length]), acceptWrongCount: true));
        }
    }

    [Fact]
    public void AFailedSaveLeavesTheOldFileAndNothingElse()
    {
        string path = Folder.Write("w.wmat", "old");
        using (var writer = new WmatWriter(path, new("w", 1, 1, 1, 0, 0, 1)))
        {
            Assert.Throws<SpikeNetException>(() => writer.Write(0, 0, float.NaN));
            writer.Write(0, 0, 1);
            writer.Finish();
        }

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Path))));
    }

    [Fact]
    public void RankFilesAreFoundByTheirExactNames()
    {
        Array.ForEach(["e.10.ras.gz", "e.2.ras.gz", "e.02.ras.gz", "e.2.ras", "ee.1.ras.gz", "e.1.2.ras.gz"], name =>
            Folder.Write(name, "")
        );
        Assert.Equal([(2, Folder["e.2.ras.gz"]), (10, Folder["e.10.ras.gz"])], RankFiles.Find(Folder["e.ras.gz"]));
    }

    private static MatrixEntry[] Row(float weight) =>
        [.. Enumerable.Range(0, 8).Select(column => new MatrixEntry(0, column, weight))];
}

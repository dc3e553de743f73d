namespace SpikeNet.Tests.Files;

public sealed class MatrixMarketTests : FileTest
{
    [Theory]
    [InlineData("COORDINATE Integer General\n2 3 3\n2 3 7\n1 1 0\n2 3 1\n", "1,2:7 0,0:0 1,2:1")]
    [InlineData("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "0,0:1 1,0:1 0,1:1")]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "1,0:3 0,1:-3")]
    [InlineData("array real general\n2 2\n1\n2\n0\n4\n", "0,0:1 1,0:2 1,1:4")]
    [InlineData("array real symmetric\n2 2\n1\n2\n3\n", "0,0:1 1,0:2 0,1:2 1,1:3")]
    [InlineData("array real skew-symmetric\n3 3\n1\n0\n3\n", "1,0:1 0,1:-1 2,1:3 1,2:-3")]
    [InlineData("coordinate real general\n\n% nothing\n2 2 0\n", "")]
    public void ReadsEveryRealForm(string text, string entries) =>
        Assert.Equal(
            entries,
            string.Join(
                ' ',
                Load(Folder.Write("w.mtx", "%%MatrixMarket matrix " + text))
                    .Select(e => $"{e.Row},{e.Column}:{(int)e.Value}")
            )
        );

    [Theory]
    [InlineData(Banner + "9 9 9\n1 1 0.5\n1 2 0.5\n1 3", 5, "cut off")]
    [InlineData(Banner + "9 9 9\n1 1 0.5\n1 2 0.5\n", 4, "cut off")]
    [InlineData(Banner + "9 9 3\n1 1 0.5\n1 2 0.5", 4, "cut off")]
    [InlineData(Banner + "% Locked range: 1\n9 9 2\n1 1 4.0000001e-01\n1 2 4.00", 5, "cut off")]
    [InlineData(Banner + "% a comment\n", 2, "cut off")]
    [InlineData(Banner + "9 9 1\n1 1 1\n1 2 1\n", 4, "holds 2")]
    [InlineData(Banner + "9 9 1\n0 1 1\n", 3, "0-based")]
    [InlineData(Banner + "9 9 1\n1 10 1\n", 3, "column 10 is out of range")]
    [InlineData(Banner + "9 9 1\n1.5 1 1\n", 3, "whole number")]
    [InlineData(Banner + "9 9 1\n1 1 nan\n", 3, "NaN")]
    [InlineData(Banner + "9 9 1\n1 1 -inf\n", 3, "Infinity")]
    [InlineData(Banner + "9 9 1\n1 1 1e39\n", 3, "too large")]
    [InlineData(Banner + "9 9 1\n1 1 1,234\n", 3, "decimal comma")]
    [InlineData(Banner + "9 9 1\n1 1\n", 3, "a weight")]
    [InlineData(Banner + "9 9 1\n1 1 1 2\n", 3, "surplus '2'")]
    [InlineData(Banner + "9 9 1000000000000000\n1 1 1\n", 2, "1000000000000000 entries")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0\n", 1, "complex")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n2 3 0\n", 2, "square")]
    [InlineData("%%MatrixMarket matrix array real general\n1 1\n1\n2\n", 4, "more than")]
    [InlineData("1 1 1\n", 1, "banner")]
    [InlineData("", 0, "empty")]
    public void RefusesWithFileLineAndCause(string text, long line, string cause) =>
        AssertRefused(() => Load(Folder.Write("w.wmat", text)), "w.wmat", line, cause);

    [Fact]
    public void ACountThatIncludesTheHeaderLinesLoadsWithAWarning()
    {
        Assert.Single(Load(Folder.Write("w.wmat", Banner + "%\n9 9 4\n1 1 1\n")));
        Assert.Contains("declares 4 entries, but the file holds 1", Assert.Single(Log));
        AssertRefused(() => Load(Folder.Write("w.wmat", Banner + "%\n9 9 5\n1 1 1\n")), "w.wmat", 4, "cut off");
    }

    [Fact]
    public void AnAcceptedWrongCountKeepsTheWholeLines()
    {
        Assert.Equal(
            [new(0, 0, 0.25f)],
            Load(Folder.Write("w.wmat", Banner + "9 9 500\n1 1 0.25\n1 2 0.2"), acceptWrongCount: true)
        );
        Assert.Single(Log);
    }
}

using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class PatternTests : FileTest
{
    [Theory]
    [InlineData("add", "plain", 0.5f, null, false, false)]
    [InlineData("all-options", "graded", 0.7f, 3, true, true)]
    [InlineData("chainmode", "plain", 0.5f, null, false, true)]
    [InlineData("first-n", "plain", 0.5f, 2, false, false)]
    [InlineData("graded", "graded", 0.5f, null, false, false)]
    [InlineData("negative", "plain", -0.15f, null, false, false)]
    [InlineData("overwrite", "plain", 0.5f, null, true, false)]
    public void StoresWhatAurynStores(
        string name,
        string file,
        float strength,
        int? count,
        bool overwrite,
        bool chainmode
    )
    {
        PatternMember[][] patterns = PatFile.Read(Repository.Reference($"inputs/{file}.pat"), 30, Log);
        var overlay = new PatternOverlay(
            patterns,
            patterns,
            strength,
            count,
            overwrite,
            chainmode,
            ignoreGamma: false,
            minWeight: 0
        );
        Assert.Equal(
            Load(Repository.Reference($"pattern-{name}/expected/stored.wmat")),
            Load(Repository.Reference("inputs/recurrent.wmat"))
                .Select(e => e with { Value = overlay.Apply(e.Row, e.Column, e.Value) }),
            (a, b) => (a.Row, a.Column) == (b.Row, b.Column) && Math.Abs(a.Value - b.Value) < 1e-6
        );
    }

    [Fact]
    public void TwoFilesOfManyPatternsFollowTheRule()
    {
        Gen<PatternMember[][]> file = Gen.Select(Gen.Int[0, 19], Gen.Float[0, 2], (id, gamma) =>
                new PatternMember(id, gamma)
            )
            .Array[0, 4]
            .Array[0, 150];
        ForAll(Gen.Select(file, file, Gen.Bool, Gen.Bool, Gen.Bool), 40, sample =>
        {
            (PatternMember[][] pre, PatternMember[][] post, bool overwrite, bool chainmode, bool ignoreGamma) = sample;
            float[] weights = [.. Enumerable.Repeat(1f, 400)];
            foreach ((PatternMember[] sources, PatternMember[] targets) in pre.Zip(post.Skip(chainmode ? 1 : 0)))
            {
                foreach (
                    (int place, float gamma) in targets.SelectMany(to =>
                        sources.Select(from => ((20 * from.Id) + to.Id, to.Gamma))
                    )
                )
                {
                    weights[place] = Math.Max(
                        -1,
                        (overwrite ? 0 : weights[place]) + ((ignoreGamma ? 1 : gamma) * -0.7f)
                    );
                }
            }

            var overlay = new PatternOverlay(pre, post, -0.7f, null, overwrite, chainmode, ignoreGamma, minWeight: -1);
            Assert.Equal(
                weights,
                Enumerable
                    .Range(0, 400)
                    .Select(place => overlay.Touches(place / 20) ? overlay.Apply(place / 20, place % 20, 1) : 1)
            );
        });
    }

    [Theory]
    [InlineData("\n# first\n1 2.5 # strong\n# still the first\n2\n\n\n# second\n3.0e+00")]
    [InlineData("id,gamma\n1,2.5\n2,\n,\n3,1\n")]
    [InlineData("sep=;\nCues\n\"Neuron\";\"Gamma\"\n1;2,5\n2;\n;\n3;1\n")]
    [InlineData("gamma\tid\n2.5\t1\n1\t2\n\n1\t3\n")]
    public void ReadsScriptsAndSpreadsheets(string text) =>
        Assert.Equal(
            [
                [new(1, 2.5f), new(2, 1)],
                [new(3, 1)],
            ],
            PatFile.Read(Folder.Write("p.pat", text), 4, Log)
        );

    [Fact]
    public void IdsBeyondTheGroupGiveOneWarningAndKeepThePatternsInPlace()
    {
        Assert.Equal(
            [
                [],
                [new(1, 1)],
            ],
            PatFile.Read(Folder.Write("p.pat", "4\n5\n\n1\n9\n"), 4, Log)
        );
        Assert.Contains("skipped 3", Assert.Single(Log));
    }

    [Theory]
    [InlineData("1\n-1\n", 2, "from 0")]
    [InlineData("1\nabc\n", 2, "'abc'")]
    [InlineData("1 NaN\n", 1, "NaN")]
    [InlineData("1,0,5\n", 1, "Decimal commas")]
    [InlineData(";5\n", 1, "each field")]
    [InlineData("hello world\n", 1, "only words")]
    public void RefusesWithFileLineAndCause(string text, long line, string cause) =>
        AssertRefused(() => PatFile.Read(Folder.Write("p.pat", text), 4, Log), "p.pat", line, cause);
}

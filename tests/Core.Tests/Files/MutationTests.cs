using System.Text;
using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class MutationTests : FileTest
{
    [Theory]
    [InlineData(
        Banner + "% Locked range: 1\n% SpikeNet save: 1f part 0 of 1\n3 3 2\n1 2 4.0000001e-01\n3 3 1.0000000e+00\n"
    )]
    [InlineData("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n")]
    public void AMutatedMatrixLoadsWithinItsSizeOrIsRefused(string text) =>
        Mutate(Encoding.ASCII.GetBytes(text), path =>
        {
            var set = WmatSet.Open(path, Log);
            Assert.All(Load(path), e =>
                Assert.True((uint)e.Row < set.Rows && (uint)e.Column < set.Columns && float.IsFinite(e.Value))
            );
        });

    [Fact]
    public void MutatedPatternsLoadWithinTheGroupOrAreRefused() =>
        Mutate("gamma,id\n0.5,1\n\n# next\n\"2\",3\n"u8.ToArray(), path =>
            Assert.All(PatFile.Read(path, 5, Log).SelectMany(members => members), member =>
                Assert.True(member.Id is >= 0 and < 5 && float.IsFinite(member.Gamma))
            )
        );

    [Fact]
    public void MutatedSpikesLoadWithinTheGroupOrAreRefused()
    {
        byte[] text = "0.000100 1\n0.25 3\n1e-3 2\n"u8.ToArray();
        foreach (
            byte[] original in new[]
            {
                text,
                Gzip(text),
                File.ReadAllBytes(Repository.Reference("three-ranks/cells.0.spk"))[..40],
            }
        )
        {
            Mutate(original, path =>
                Assert.All(SpikeFile.ReadSorted(path, 1e-4, 5, Log), spike =>
                    Assert.True(spike is { Id: >= 0 and < 5, Step: >= 0 })
                )
            );
        }
    }

    private void Mutate(byte[] original, Action<string> load)
    {
        Gen<byte[]> insert = Gen.OneOf(
            Gen.Byte.Array[0, 2],
            Gen.OneOfConst("\n", " ", ",", ";", "\"", "-", "0", "e99", "nan", "#", "2147483647", "99999999999999999999")
                .Select(Encoding.ASCII.GetBytes)
        );
        int refused = 0;
        ForAll(Gen.Select(Gen.Int[0, original.Length], Gen.Int[0, 3], insert).Array[1, 3], 500, edits =>
        {
            byte[] bytes = edits.Aggregate(original, (file, edit) =>
                [.. file.Take(edit.Item1), .. edit.Item3, .. file.Skip(edit.Item1 + edit.Item2)]
            );
            try
            {
                File.Delete(Folder["mutant"]);
                load(WriteBytes("mutant", bytes));
            }
            catch (InputException error) when (error.File == Folder["mutant"])
            {
                refused++;
            }
        });
        Assert.InRange(refused, 1, 499);
    }
}

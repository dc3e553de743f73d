using System.Globalization;
using System.Text;
using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class NumberTests : FileTest
{
    private static readonly Gen<float> AnyFloat = Gen
        .UInt.Uniform.Select(BitConverter.UInt32BitsToSingle)
        .Where(float.IsFinite);

    [Fact]
    public void WrittenFloatsReadBackToTheSameBits()
    {
        using var source = LineReader.Open(Folder.Write("empty", ""));
        void Check(float value)
        {
            byte[] text = new byte[NumberText.Room];
            text = text[..NumberText.WriteSingle(text, value)];
            Assert.Equal(
                BitConverter.SingleToInt32Bits(value),
                BitConverter.SingleToInt32Bits(new Fields(text, source).Single("a value"))
            );
            Assert.Equal(value, float.Parse(text, CultureInfo.InvariantCulture));
            Assert.Equal(value, (float)double.Parse(text, CultureInfo.InvariantCulture));
            Assert.True(value == 0 || text[value < 0 ? 1 : 0] is >= (byte)'1' and <= (byte)'9');
        }

        ForAll(AnyFloat, 100_000, Check);
        Array.ForEach([0f, -0f, float.Epsilon, float.MaxValue, float.MinValue], Check);
        foreach (
            float edge in Enumerable
                .Range(-45, 84)
                .Select(n => (float)Math.Pow(10, n))
                .Concat(Enumerable.Range(-149, 277).Select(n => MathF.ScaleB(1, n)))
        )
        {
            Array.ForEach([MathF.BitDecrement(edge), edge, MathF.BitIncrement(edge)], Check);
        }
    }

    [Fact]
    public void ParsingAgreesWithTheRuntimeEvenHalfwayBetweenFloats()
    {
        using var source = LineReader.Open(Folder.Write("empty", ""));
        ForAll(Gen.Select(AnyFloat.Where(value => Math.Abs(value) < 1e38), Gen.Int[1, 21]), 100_000, sample =>
        {
            double halfway = ((double)sample.Item1 + MathF.BitIncrement(sample.Item1)) / 2;
            byte[] text = Encoding.ASCII.GetBytes(halfway.ToString($"G{sample.Item2}", CultureInfo.InvariantCulture));
            Assert.Equal(float.Parse(text, CultureInfo.InvariantCulture), new Fields(text, source).Single("a value"));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), new Fields(text, source).Double("a value"));
        });
    }

    [Fact]
    public void WholeNumbersAreWrittenAsTheRuntimeWritesThem() =>
        ForAll(Gen.Select(Gen.UInt.Uniform, Gen.Int[0, 31], (bits, shift) => bits >> shift), 50_000, value =>
        {
            byte[] text = new byte[NumberText.Room];
            Assert.Equal($"{value}", Encoding.ASCII.GetString(text, 0, NumberText.WriteWhole(text, value)));
        });

    [Theory]
    [InlineData(".5", 0.5f)]
    [InlineData("5.", 5f)]
    [InlineData("1E-3", 1e-3f)]
    [InlineData("+2", 2f)]
    [InlineData("1.0D-3", 1e-3f)]
    [InlineData("-0,125", -0.125f)]
    [InlineData("\u22121", -1f)]
    public void ReadsEverySpellingOfAWeight(string text, float value) =>
        Assert.Equal(
            [new(11, 0, value)],
            Load(Folder.Write("w.wmat", $"{Banner}12 1 1.000000\n1.200000e+01 +1 {text}\n"))
        );
}

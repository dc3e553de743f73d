using CsCheck;

namespace SpikeNet.Tests.Equations;

public sealed class ExpressionTests
{
    // The values are Python's, with its math module.
    [Theory]
    [InlineData("1 + 2*3 - 4/8", 6.5)]
    [InlineData("-2**2", -4)]
    [InlineData("2**-1", 0.5)]
    [InlineData("2**3**2", 512)]
    [InlineData("(-2)**3", -8)]
    [InlineData("8/4/2", 1)]
    [InlineData("-7 % 3", 2)]
    [InlineData("7 % -3", -2)]
    [InlineData("-7 // 2", -4)]
    [InlineData("1 < 2 < 2", 0)]
    [InlineData("3 > 2 >= 2 != 5", 1)]
    [InlineData("not 1 == 2", 1)]
    [InlineData("1 or 0 and 0", 1)]
    [InlineData("(1 < 2) + (2 <= 2)", 2)]
    [InlineData("where(2 > 3, 10, 20) + clip(5, 0, 1) + min(1, 2) * max(3, 4)", 25)]
    [InlineData("int(-2.7) + ceil(0.2) + sign(-3) + floor(-0.5) + abs(-4)", 1)]
    [InlineData("20 ms", 0.02)]
    [InlineData("20ms", 0.02)]
    [InlineData("1 / 20 ms", 50)]
    [InlineData("2 Mohm * 3*nA / mV", 6)]
    [InlineData("1*ufarad/cm**2", 0.01)]
    [InlineData(".5e1 # half\n + 1.", 6)]
    [InlineData("exprel(0) + exprel(1e-10)", 2.00000000005)]
    [InlineData("sin(1e9)", 0.5458434494486996)]
    [InlineData("2**0.3", 1.2311444133449163)]
    [InlineData("tan(1) + sinh(1) + cosh(1) + log10(1000)", 7.275689553113947)]
    public void AConstantHasPythonsValue(string text, double expected) =>
        Assert.Equal(expected, Initializer.NumberOf(text), Math.Abs(expected) * 1e-13);

    [Fact]
    public void ANumberWithAUnitIsTheNumberThatOneWouldType()
    {
        for (int hundredths = 1; hundredths < 1000; hundredths++)
        {
            Assert.Equal(hundredths / 1e5, Initializer.NumberOf($"{hundredths / 100}.{hundredths % 100:D2}*ms"));
        }
    }

    [Theory]
    [InlineData("2 * (3 + 4", "never closed", 4)]
    [InlineData("2 ^ 3", "x**2", 2)]
    [InlineData("0,5", "decimal comma", 1)]
    [InlineData("20 msec", "not a unit", 3)]
    [InlineData("1 + exq(2)", "Did you mean 'exp'", 4)]
    [InlineData("min(1)", "takes 2 arguments", 0)]
    [InlineData("1 +", "found the end", 3)]
    [InlineData("1 if 2 else 3", "where(", 2)]
    [InlineData("2 * t", "cannot be used here", 4)]
    [InlineData("rand()", "cannot be random", 0)]
    [InlineData("1/0", "Infinity", 0)]
    [InlineData("arctan(1)", "not supported", 0)]
    [InlineData("__import__('os')", "derivative", 11)]
    [InlineData("System.IO", "A dot", 6)]
    public void AMistakeHasItsLineACaretAndItsCause(string text, string cause, int column)
    {
        string[] lines = Assert.Throws<InputException>(() => Initializer.NumberOf(text)).Message.Split('\n');

        Assert.Contains(cause, lines[0]);
        Assert.Equal($"    {text}", lines[1]);
        Assert.Equal(4 + column, lines[2].IndexOf('^'));
    }

    [Theory]
    [InlineData("(", "1", ")", 64, "nest 64")]
    [InlineData("-", "1", "", 64, "nest 64")]
    [InlineData("1**", "1", "", 64, "nest 64")]
    [InlineData("1+", "1", "", 500, "chain of more than 500")]
    [InlineData(" ", "1", "", 65535, "longer than 65536")]
    public void LengthAndNestingAreLimited(string before, string core, string after, int most, string cause)
    {
        string Repeated(int times) =>
            string.Concat(Enumerable.Repeat(before, times)) + core + string.Concat(Enumerable.Repeat(after, times));

        Assert.True(Initializer.NumberOf(Repeated(most)) >= 1);
        Assert.Contains(cause, Assert.Throws<InputException>(() => Initializer.NumberOf(Repeated(most + 1))).Message);
    }

    [Fact]
    public void TheFunctionsInDoublePrecisionAgreeWithTheCLibrary() =>
        Gen.Double[-40, 40]
            .Sample(
                x =>
                {
                    AssertClose(Math.Exp(x * 17), DoubleMath.Exp(x * 17));
                    AssertClose(Math.Log(Math.Exp(x)), DoubleMath.Log(Math.Exp(x)));
                    AssertClose(Math.Tanh(x / 10), DoubleMath.Tanh(x / 10));
                    Assert.Equal(Math.Sin(x * 1e6), DoubleMath.Sin(x * 1e6), 1e-14);
                    Assert.Equal(Math.Cos(x * 1e6), DoubleMath.Cos(x * 1e6), 1e-14);
                },
                seed: "0000000000001",
                iter: 5000,
                threads: 1
            );

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, Math.Abs(expected) * 1e-14);
}

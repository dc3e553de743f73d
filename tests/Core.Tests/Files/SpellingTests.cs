using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class SpellingTests : FileTest
{
    [Theory]
    [InlineData("tau_men", "tau_mem")]
    [InlineData("TauMem", "tau_mem")]
    [InlineData("tau_m", "tau_mem")]
    [InlineData("szie", "size")]
    [InlineData("std", "sd")]
    [InlineData("thresh", "threshold")]
    [InlineData("banana", null)]
    [InlineData("temperature", null)]
    [InlineData("x", null)]
    [InlineData("", null)]
    public void OnlyANearNameIsOffered(string typed, string? meant)
    {
        string message = Auryn.Net.Check.UnknownText(
            "key",
            typed,
            ["e", "sd", "size", "tau_ampa", "tau_mem", "threshold"]
        );
        string offer = meant is null ? "" : $" Did you mean '{meant}'?";
        Assert.Equal($"Unknown key '{typed}'.{offer} Known: e, sd, size, tau_ampa, tau_mem, threshold.", message);
    }

    [Fact]
    public void ComposesAsIcuDoes()
    {
        Assert.Equal("\u00E9", "e\u0301".Normalize());
        const string Letters =
            "aeoA\u00E9\u0300\u0301\u0308\u0323\u0327\u212B\u2126\u0438\u0306\u1100\u1161\u11A8\u304B\u3099";
        ForAll(Gen.String[Gen.Char[Letters], 0, 8], 2000, text =>
            Assert.Equal(text.Normalize(), Spelling.Composed(text))
        );
    }
}

namespace SpikeNet.Tests;

public sealed class TallyTests
{
    [Theory]
    [InlineData(33)]
    [InlineData(40_000)]
    public void ASpanCountsAsItsValuesDoOneByOne(int count)
    {
        var random = new Random(count);
        float AnyFinite() => BitConverter.Int32BitsToSingle(random.Next(0x7F800000)) * ((2 * random.Next(2)) - 1);
        float[] mixed = [0, float.Epsilon, .. Enumerable.Range(0, count).Select(_ => AnyFinite())];
        float[] largestDigits = [.. Enumerable.Repeat(MathF.BitDecrement(2), count)];
        foreach (float[] values in new[] { mixed, largestDigits })
        {
            var together = new Tally();
            var apart = new Tally();
            together.Add(values);
            Array.ForEach(values, value => apart.Add(value, 1));

            Assert.Equal(apart.ToStatistics(), together.ToStatistics());
            Assert.Equal(1, together.ToStatistics().Mean / values.Average(value => (double)value), 1e-9);
        }
    }
}

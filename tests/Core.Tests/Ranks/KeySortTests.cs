namespace SpikeNet.Tests;

public sealed class KeySortTests
{
    [Fact]
    public void AnyRunsOfAnyKeysComeOutAscending()
    {
        var random = new Random(1);
        var sort = new KeySort();
        for (int sample = 0; sample < 300; sample++)
        {
            int limit = random.GetItems([1, 8, 9, 4096, 80_000_000, int.MaxValue], 1)[0];
            int longest = random.GetItems([0, 3, 40, 400], 1)[0];
            IEnumerable<int> Run(int _) =>
                Enumerable.Range(0, random.Next(longest + 1)).Select(_ => limit - 1 - random.Next(limit)).Order();
            int[] keys = [.. Enumerable.Range(0, random.GetItems([1, 2, 3, 4, 5, 60], 1)[0]).SelectMany(Run)];
            int[] expected = [.. keys.Order()];
            Assert.Equal(expected, sort.Sort(keys, limit).ToArray());
        }
    }

    [Theory]
    [InlineData(10_000_000, 214)]
    [InlineData(int.MaxValue, 1)]
    public void AWindowIsShortEnoughForEverySpikeToHaveAKey(int neurons, int steps)
    {
        using var simulation = new Simulation(new() { Communicator = Communicator.DryRun(0, 1 << 16) });
        SpikingGroup group = simulation.AddNeurons("huge", neurons, new Tif());
        Assert.Equal(steps, new SpikeKeys([group]).LongestWindow);
        Assert.Throws<InputException>(() => new SpikeKeys([.. Enumerable.Repeat(group, 215)]).LongestWindow);
    }
}

namespace Auryn.Net.ModelFiles;

/// <summary>The keys of the built-in monitors and checkers.</summary>
internal static class BuiltInMonitors
{
    public static readonly (string Name, MonitorType Type)[] Monitors =
    [
        ("Spike", new(["file", "first"], Spike)),
        ("State", new(["file", "interval", "neuron", "variable"], State)),
        ("PopulationRate", new(["file", "interval"], PopulationRate)),
        ("PatternRate", new(["file", "interval", "patterns"], PatternRate)),
        ("Weight", new(["file", "interval", "synapses"], Weight)),
        ("WeightStatistics", new(["file", "interval"], WeightStatistics)),
        ("WeightSnapshot", new(["file", "interval"], WeightSnapshot)),
    ];

    public static readonly (string Name, MonitorType Type)[] Checkers =
    [
        ("Rate", new(["min", "max", "interval", "start"], RateLimits)),
        ("Weight", new(["min", "max", "interval"], WeightLimits)),
    ];

    private static SpikeMonitor Spike(MonitorKeys keys) =>
        new(keys.Group, keys.Text("file"), keys.Section["first"]?.Integer);

    private static StateMonitor State(MonitorKeys keys) =>
        new(
            keys.Neurons,
            keys.Section.Required("neuron").Integer,
            keys.Text("variable", "mem"),
            keys.Text("file"),
            keys.Section["interval"]?.Number
        );

    private static PopulationRateMonitor PopulationRate(MonitorKeys keys) =>
        new(keys.Group, keys.Text("file"), keys.Number("interval", 0.1));

    private static PatternRateMonitor PatternRate(MonitorKeys keys) =>
        new(keys.Group, keys.InputFile("patterns"), keys.Text("file"), keys.Number("interval", 0.1));

    private static WeightMonitor Weight(MonitorKeys keys)
    {
        SparseConnection source = keys.Connection;
        List<Value> pairs = keys.Section.Required("synapses").List;
        IEnumerable<(int, int)> synapses = pairs.Select(pair => (pair.Pair.First.Integer, pair.Pair.Second.Integer));
        return new(source, synapses, keys.Text("file"), keys.Number("interval", 0.01));
    }

    private static WeightStatisticsMonitor WeightStatistics(MonitorKeys keys) =>
        new(keys.Connection, keys.Text("file"), keys.Number("interval", 1));

    private static WeightSnapshotMonitor WeightSnapshot(MonitorKeys keys) =>
        new(keys.Connection, keys.Text("file"), keys.Number("interval"));

    private static RateChecker RateLimits(MonitorKeys keys) =>
        new(keys.Group, Min(keys), Max(keys), keys.Number("interval", 0.1), keys.Number("start", 0));

    private static WeightChecker WeightLimits(MonitorKeys keys) =>
        new(keys.Connection, Min(keys), Max(keys), keys.Number("interval", 1));

    private static double Min(MonitorKeys keys) => keys.Number("min", double.NegativeInfinity);

    private static double Max(MonitorKeys keys) => keys.Number("max", double.PositiveInfinity);
}

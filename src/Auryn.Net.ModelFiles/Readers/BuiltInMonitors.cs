namespace Auryn.Net.ModelFiles;

/// <summary>The keys of the built-in monitors and checkers.</summary>
internal static class BuiltInMonitors
{
    public static readonly (string Name, MonitorType Type)[] Monitors =
    [
        ("Spike", new(["file", "first"], Spike)),
        ("State", new(["file", "interval", "neuron", "neurons", "first", "variable"], State)),
        ("PopulationRate", new(["file", "interval"], PopulationRate)),
        ("PatternRate", new(["file", "interval", "patterns"], PatternRate)),
        ("Weight", new(["file", "interval", "synapses", "count", "variable"], Weight)),
        ("PatternWeight", new(["file", "interval", "patterns", "post_patterns"], PatternWeight)),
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

    private static NetworkMonitor State(MonitorKeys keys)
    {
        keys.Section.AtMostOneOf("neuron", "neurons", "first");
        NeuronGroup source = keys.Neurons;
        string variable = keys.Text("variable", "mem");
        double? interval = keys.Section["interval"]?.Number;
        if (StimulusReader.ReadNeurons(keys.Section, source.Size) is { } neurons)
        {
            return new MultiStateMonitor(source, neurons, variable, keys.Text("file"), interval);
        }

        return new StateMonitor(source, keys.Section.Required("neuron").Integer, variable, keys.Text("file"), interval);
    }

    private static PopulationRateMonitor PopulationRate(MonitorKeys keys) =>
        new(keys.Group, keys.Text("file"), keys.Number("interval", 0.1));

    private static PatternRateMonitor PatternRate(MonitorKeys keys) =>
        new(keys.Group, keys.InputFile("patterns"), keys.Text("file"), keys.Number("interval", 0.1));

    private static WeightMonitor Weight(MonitorKeys keys)
    {
        keys.Section.AtMostOneOf("synapses", "count");
        SparseConnection source = keys.Connection;
        string variable = keys.Text("variable", "w");
        double interval = keys.Number("interval", 0.01);
        if (keys.Section["count"] is { } count)
        {
            return WeightMonitor.EvenlySpaced(source, count.Integer, keys.Text("file"), interval, variable);
        }

        List<Value> pairs = keys.Section.Required("synapses").List;
        IEnumerable<(int, int)> synapses = pairs.Select(pair => (pair.Pair.First.Integer, pair.Pair.Second.Integer));
        return new(source, synapses, keys.Text("file"), interval) { Variable = variable };
    }

    private static PatternWeightMonitor PatternWeight(MonitorKeys keys)
    {
        string? targets = keys.Has("post_patterns") ? keys.InputFile("post_patterns") : null;
        return new(keys.Connection, keys.InputFile("patterns"), keys.Text("file"), keys.Number("interval", 1), targets);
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

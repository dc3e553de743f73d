namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[monitor]]</c> or a <c>[[checker]]</c>.</summary>
internal static class MonitorReader
{
    public static NetworkMonitor ReadMonitor(DeclaredModel model, Section section)
    {
        Value Source() => section.Required("source");
        string File() => section.Required("file").Text;
        double Interval(double fallback) => section["interval"]?.Number ?? fallback;
        return Choose(
            section,
            ("Spike", ["file", "first"], () =>
                new SpikeMonitor(model.Group(Source()), File(), section["first"]?.Integer)
            ),
            ("State", ["file", "interval", "neuron", "variable"], () =>
                new StateMonitor(
                    model.Neurons(Source()),
                    section.Required("neuron").Integer,
                    section["variable"]?.Text ?? "mem",
                    File(),
                    section["interval"]?.Number
                )
            ),
            ("PopulationRate", ["file", "interval"], () =>
                new PopulationRateMonitor(model.Group(Source()), File(), Interval(0.1))
            ),
            ("PatternRate", ["file", "interval", "patterns"], () =>
                new PatternRateMonitor(
                    model.Group(Source()),
                    model.Input(section.Required("patterns")),
                    File(),
                    Interval(0.1)
                )
            ),
            ("Weight", ["file", "interval", "synapses"], () =>
                new WeightMonitor(
                    model.Connection(Source()),
                    section
                        .Required("synapses")
                        .List.Select(pair => (pair.Pair.First.Integer, pair.Pair.Second.Integer)),
                    File(),
                    Interval(0.01)
                )
            ),
            ("WeightStatistics", ["file", "interval"], () =>
                new WeightStatisticsMonitor(model.Connection(Source()), File(), Interval(1))
            ),
            ("WeightSnapshot", ["file", "interval"], () =>
                new WeightSnapshotMonitor(model.Connection(Source()), File(), section.Required("interval").Number)
            )
        );
    }

    public static NetworkMonitor ReadChecker(DeclaredModel model, Section section)
    {
        (double min, double max) = (
            section["min"]?.Number ?? double.NegativeInfinity,
            section["max"]?.Number ?? double.PositiveInfinity
        );
        return Choose(
            section,
            ("Rate", ["min", "max", "interval", "start"], () =>
                new RateChecker(
                    model.Group(section.Required("source")),
                    min,
                    max,
                    section["interval"]?.Number ?? 0.1,
                    section["start"]?.Number ?? 0
                )
            ),
            ("Weight", ["min", "max", "interval"], () =>
                new WeightChecker(
                    model.Connection(section.Required("source")),
                    min,
                    max,
                    section["interval"]?.Number ?? 1
                )
            )
        );
    }

    private static NetworkMonitor Choose(
        Section section,
        params (string Name, string[] Keys, Func<NetworkMonitor> Make)[] types
    )
    {
        string[] common = ["type", "name", "source"];
        section.Allow([.. common, .. types.SelectMany(type => type.Keys).Distinct()]);
        (_, string[] keys, Func<NetworkMonitor> make) = section
            .Required("type")
            .OneOf(types.Select(type => (type.Name, type)));
        section.Allow([.. common, .. keys]);
        return make();
    }
}

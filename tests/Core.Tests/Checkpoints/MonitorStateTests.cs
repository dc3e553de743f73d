using Microsoft.Extensions.Logging;

namespace SpikeNet.Tests.Checkpoints;

public sealed class MonitorStateTests : CheckpointTest
{
    [Fact]
    public void ACheckerJudgesTheWholeIntervalAroundACheckpoint()
    {
        string Verdict(Action<Simulation> start) =>
            Assert
                .Throws<SpikeNetException>(() => Job(2, "out", simulation =>
                    {
                        simulation.Add(new RateChecker(Small(simulation).Source, 0, 1));
                        start(simulation);
                        simulation.RunUntil(1);
                    }))
                .Message;
        string unbroken = Verdict(simulation => SaveAt(simulation, Stop));
        Assert.StartsWith("At 0.1 s, the rate", unbroken);
        Assert.Equal(unbroken, Verdict(simulation => simulation.Resume(Checkpoint)));
    }

    [Fact]
    public void AListThatTheProgramHoldsIsFilledAgainAndSettingsMayChange()
    {
        List<double> first = [],
            second = [];
        Job(1, "out", simulation =>
        {
            simulation.Add(new Collector(first, 1));
            SaveAt(simulation, 0.025);
        });
        Job(1, "out", simulation =>
        {
            simulation.Add(new Collector(second, 10));
            simulation.Resume(Checkpoint);
            simulation.RunUntil(0.04);
        });
        Assert.Equal([1, 2, 3, 40, 50], second);
    }

    [Fact]
    public void AFieldThatCannotBeKeptIsReportedOnce()
    {
        using var warnings = new Warnings();
        using var simulation = new Simulation(new() { LoggerFactory = warnings });
        simulation.Add(new Forgetful(Small(simulation).Target));
        SaveAt(simulation, 0.01);
        SaveAt(simulation, 0.02);
        Assert.Contains("Forgetful.waiting", Assert.Single(warnings));
    }

    private sealed class Collector(List<double> results, double factor) : NetworkMonitor(interval: 0.01)
    {
        private int samples;

        protected override void Sample(double time) => results.Add(++samples * factor);
    }

    private sealed class Forgetful(NeuronGroup group) : NetworkMonitor(interval: 0.01)
    {
        private readonly PriorityQueue<int, double> waiting = new();

        protected override void Sample(double time) => waiting.Enqueue(group.Size, time);
    }

    private sealed class Warnings : List<string>, ILoggerFactory, ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Add($"{state}");

        public ILogger CreateLogger(string categoryName) => this;

        public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

        public void Dispose() => Clear();

        IDisposable? ILogger.BeginScope<TState>(TState state) => null;
    }
}

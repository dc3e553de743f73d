using System.CommandLine;
using System.Diagnostics;
using Auryn.Net;

namespace SpikeNet.Benchmarks;

/// <summary>The memory and the propagation speed of each storage, on the same synapses and spikes.</summary>
internal static class StorageBenchmark
{
    private const int Sources = 2048;
    private const int Targets = 8192;
    private const int Rounds = 9;
    private const float Rate = 100;
    private const double SecondsPerRound = 0.1;

    // So small that no target fires.
    private const double Weight = 1e-7;

    private static readonly double[] Densities = [0.02, 0.1, 0.5];

    private static readonly (MatrixType Type, bool Individual)[] Storages =
    [
        (MatrixType.BitmaskGlobalG, false),
        (MatrixType.SimpleMatrix, false),
        (MatrixType.SparseGlobalG, false),
        (MatrixType.SimpleMatrix, true),
        (MatrixType.ComplexMatrix, true),
        (MatrixType.SparseIndividualG, true),
        (MatrixType.Dynamic, true),
        (MatrixType.DenseIndividualG, true),
    ];

    public static Command Create()
    {
        var command = new Command(
            "storage",
            "Prints bytes per synapse and events per second for each storage, as a Markdown table."
        );
        command.SetAction(_ => Print([.. Densities.Select(Measure)]));
        return command;
    }

    private static Result[] Measure(double density)
    {
        using var unconnected = new Trial(null);
        Trial[] trials =
        [
            .. Storages.Select(storage => new Trial(
                new()
                {
                    Matrix = storage.Type,
                    Weight = storage.Individual ? Initializer.Uniform(0, 2 * Weight) : Weight,
                    Connectivity = Connectivity.FixedProbability(density),
                }
            )),
        ];

        // The storages take turns, so that a busy moment of the machine slows them all alike.
        for (int round = 0; round < Rounds; round++)
        {
            Array.ForEach([unconnected, .. trials], trial => trial.TimeRound());
        }

        Result[] results =
        [
            .. trials.Select(trial => new Result(
                trial.BytesPerSynapse,
                trial.EventsPerRound / (trial.MedianSeconds - unconnected.MedianSeconds)
            )),
        ];
        Array.ForEach(trials, trial => trial.Dispose());
        return results;
    }

    private static void Print(Result[][] byDensity)
    {
        static string Cells(IEnumerable<FormattableString> cells) =>
            string.Join(" | ", cells.Select(FormattableString.Invariant));
        Console.WriteLine(
            $"{Sources} sources at {Rate} Hz onto {Targets} targets, on one rank. "
                + $"Medians of {Rounds} rounds, less the time of the same neurons unconnected."
        );
        Console.WriteLine();
        string headings = Cells(
            Densities.Select(density =>
                (FormattableString)$"{density:0%}: bytes/synapse | {density:0%}: million events/s"
            )
        );
        Console.WriteLine($"| Storage | Weights | {headings} |");
        Console.WriteLine($"|---|---|{string.Concat(Densities.Select(_ => "--:|--:|"))}");
        foreach ((int row, (MatrixType type, bool individual)) in Storages.Index())
        {
            string figures = Cells(
                byDensity.Select(results =>
                    (FormattableString)$"{results[row].BytesPerSynapse:F2} | {results[row].EventsPerSecond / 1e6:F0}"
                )
            );
            Console.WriteLine($"| {type} | {(individual ? "individual" : "one")} | {figures} |");
        }
    }

    private readonly record struct Result(double BytesPerSynapse, double EventsPerSecond);

    /// <summary>One network, built and warmed up by a round that is not timed.</summary>
    private sealed class Trial : IDisposable
    {
        private readonly Simulation simulation = new();
        private readonly List<double> seconds = [];
        private readonly SparseConnection? connection;

        public Trial(ConnectionOptions? options)
        {
            NeuronGroup sources = simulation.AddNeurons("sources", Sources, new Poisson { Rate = Rate });
            NeuronGroup targets = simulation.AddNeurons("targets", Targets, new IafPscDelta());
            connection = options is null ? null : simulation.Connect("synapses", sources, targets, options);
            simulation.Run(SecondsPerRound);
        }

        public double BytesPerSynapse => (double)connection!.Matrix.Bytes / connection.Matrix.Count;

        public double EventsPerRound => simulation.Summarize().Ranks[0].Events * SecondsPerRound / simulation.Time;

        public double MedianSeconds => seconds.Order().ElementAt(seconds.Count / 2);

        public void TimeRound()
        {
            long began = Stopwatch.GetTimestamp();
            simulation.Run(SecondsPerRound);
            seconds.Add(Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        public void Dispose() => simulation.Dispose();
    }
}

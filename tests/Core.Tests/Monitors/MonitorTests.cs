using Microsoft.Extensions.Logging.Abstractions;
using SpikeNet.Tests.Models;

namespace SpikeNet.Tests.Monitors;

/// <summary>Each test runs on 1 and on 3 ranks, and expects the same files.</summary>
public sealed class MonitorTests : ModelTest
{
    private static readonly (int Step, int Id)[] Spikes =
    [
        (2, 0),
        (2, 4),
        (50, 1),
        (99, 1),
        (100, 2),
        (150, 4),
        (299, 3),
    ];

    [Theory]
    [InlineData("cells.ras")]
    [InlineData("cells.spk")]
    public void SpikesOfTheFirstNeurons(string file)
    {
        Record(simulation => new SpikeMonitor(Firing(simulation, 5, Spikes), file, first: 4));
        Assert.All(["1", "3"], ranks =>
            Assert.Equal(
                Spikes.Where(spike => spike.Id < 4),
                SpikeFile
                    .ReadSorted(Path.Combine(Folder[ranks], file), Dt, 5, NullLogger.Instance)
                    .Select(spike => ((int)spike.Step, spike.Id))
            )
        );
    }

    [Theory]
    [InlineData("state")]
    [InlineData("bst")]
    public void StateAsTextOrBinaryFromTheOwningRank(string extension)
    {
        Record(simulation =>
        {
            NeuronGroup cells = simulation.AddNeurons("cells", 5, new Tif());
            cells.State["g_gaba", 4] = 1;
            return new StateMonitor(cells, 4, "g_gaba", $"cell.{extension}", 7 * Dt);
        });
        string alone = Assert.Single(Directory.GetFiles(Folder["1"])),
            shared = Assert.Single(Directory.GetFiles(Folder["3"]));
        Assert.Equal([$"cell.0.{extension}", $"cell.1.{extension}"], new[] { alone, shared }.Select(Path.GetFileName));
        Assert.Equal(File.ReadAllBytes(alone), File.ReadAllBytes(shared));
        AssertRows(
            alone,
            [.. Enumerable.Range(0, 43).Select(sample => new[] { 7 * sample * Dt, Decayed((7 * sample) + 1, 10e-3) })]
        );
    }

    [Fact]
    public void PopulationRate()
    {
        Record(simulation => new PopulationRateMonitor(Firing(simulation, 5, Spikes), "rate", 0.01));
        AssertRows(Same("rate"), [0.01, 80], [0.02, 40], [0.03, 20]);
    }

    [Fact]
    public void PatternRates()
    {
        string patterns = Folder.Write("p.pat", "0\n1\n\n4\n");
        Record(simulation => new PatternRateMonitor(Firing(simulation, 5, Spikes), patterns, "rates", 0.01));
        AssertRows(Same("rates"), [0.01, 150, 100], [0.02, 0, 100], [0.03, 0, 0]);
    }

    [Fact]
    public void ChosenWeights()
    {
        Record(simulation => new WeightMonitor(Learning(simulation), [(2, 2), (0, 1), (1, 1)], "weights", 0.01));
        AssertRows(Same("weights"), [0, 1, 0, 1], [0.01, 1, 0, 2], [0.02, 3, 0, 2]);
    }

    [Fact]
    public void ChosenWeightsThatAreAllOneNumber()
    {
        Record(simulation => new WeightMonitor(
            Synapse(simulation, [], [], new() { Weight = -2 }),
            [(0, 0)],
            "weights",
            0.02
        ));
        AssertRows(Same("weights"), [0, -2], [0.02, -2]);
    }

    [Fact]
    public void WeightStatistics()
    {
        Record(simulation => new WeightStatisticsMonitor(Learning(simulation), "statistics", 0.015));
        AssertRows(Same("statistics"), [0, 1, 0], [0.015, 4 / 3.0, Math.Sqrt(2 / 9.0)], [0.03, 2, Math.Sqrt(2 / 3.0)]);
    }

    [Fact]
    public void SnapshotsLoadAsTheWeightsOfTheirTime()
    {
        Record(simulation => new WeightSnapshotMonitor(Learning(simulation), "w.wmat", 0.015));
        float[] Load(string path) => Jobs.Run(1, simulation =>
            {
                NeuronGroup cells = simulation.AddNeurons("cells", 3, new Tif());
                return WeightsOf(
                    simulation.Connect("c", cells, cells, new() { Connectivity = Connectivity.FromFile(path) })
                );
            });

        Assert.All(["1", "3"], ranks => Assert.Equal(
                [
                    [1, 1, 1],
                    [1, 2, 1],
                    [1, 2, 3],
                ],
                "0 0.015 0.03".Split(' ').Select(time => Load(Path.Combine(Folder[ranks], $"w.t{time}s.wmat")))
            ));
    }

    [Fact]
    public void TwoMonitorsCannotShareAFile()
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 1, new Tif());
        simulation.Add(new PopulationRateMonitor(cells, "rate"));
        Assert.Contains(
            "Two monitors",
            Assert.Throws<InputException>(() => simulation.Add(new PopulationRateMonitor(cells, "rate"))).Message,
            StringComparison.Ordinal
        );
    }

    private static void AssertRows(string path, params double[][] expected)
    {
        double[][] rows =
        [
            .. Rows(path).Select(row => row.Values.Select(value => (double)value).Prepend(row.Time).ToArray()),
        ];
        Assert.Equal(expected.Select(row => row.Length), rows.Select(row => row.Length));
        Assert.All(expected.SelectMany(row => row).Zip(rows.SelectMany(row => row)), pair =>
            AssertNear(pair.First, pair.Second, 1e-5)
        );
    }

    /// <summary>Three weights of 1. The second gains 1 in step 100, and the third in steps 150 and 200.</summary>
    private SparseConnection Learning(Simulation simulation) =>
        OneToOne(
            simulation,
            Arriving(simulation, 3, [(20, 1), (20, 2)]),
            Firing(simulation, 3, [(100, 1), (150, 2), (200, 2)]),
            new()
            {
                Rule = new Stdp
                {
                    Eta = 1,
                    TauPre = 1e9f,
                    WMax = 9,
                },
            }
        );

    private string Same(string file)
    {
        Assert.Equal(
            File.ReadAllText(Path.Combine(Folder["1"], file)),
            File.ReadAllText(Path.Combine(Folder["3"], file))
        );
        return Path.Combine(Folder["1"], file);
    }

    /// <summary>Records 300 steps in three runs, which end both on a sample and between two.</summary>
    private void Record(Func<Simulation, NetworkMonitor> monitor) => Array.ForEach([1, 3], ranks => Jobs.Run(
                ranks,
                simulation =>
                {
                    simulation.Add(monitor(simulation));
                    return simulation.Run(0.01) && simulation.Run(0.005) && simulation.Run(0.015);
                },
                new() { OutputFolder = Folder[$"{ranks}"] }
            ));
}

using System.Security.Cryptography;
using System.Text;
using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests;

/// <summary>
/// One seed gives one result from release to release. The checksums are of the spikes of e and i, and of the weights
/// of ee, that commit d360396 wrote for the benchmark networks and for a small one with every built-in rule. They
/// change only if that result was wrong.
/// </summary>
public sealed class ReleasedResultTests
{
    private static readonly string ReleasedFolder = Path.Combine(Repository.Root, "tests", "data", "released");
    private static readonly Dictionary<string, Result> Released = new()
    {
        ["coba"] = new(0.5, "9fa2468f3f2f58f3", "80699a9021689b41"),
        ["brunel"] = new(0.1, "6a6a9795a4f26d7e", "dcff415d7126f4e6"),
        ["brunel-stdp"] = new(0.1, "59f016729ba749e1", "a5d8cffa8dc055a9"),
        ["triplet"] = new(0.15, "10bc5501fdb3262d", "4ab636a2d5d7b270"),
        ["small"] = new(0.3, "b8ff44fb8e82deed", "40f620950469c9bb"),
    };

    [Theory]
    [InlineData("coba", 1)]
    [InlineData("coba", 2)]
    [InlineData("brunel", 1)]
    [InlineData("brunel", 2)]
    [InlineData("brunel-stdp", 1)]
    [InlineData("brunel-stdp", 2)]
    [InlineData("triplet", 1)]
    [InlineData("triplet", 2)]
    [InlineData("small", 1)]
    public void NetworkGivesTheReleasedSpikesAndWeights(string name, int ranks)
    {
        var run = new Run(name);
        run.On(ranks, simulation =>
        {
            simulation.RunUntil(Released[name].Seconds);
            Assert.Empty(simulation.Warnings);
        });

        Assert.Equal(Released[name], run.Result);
    }

    [Theory]
    [InlineData("coba")]
    [InlineData("brunel-stdp")]
    public void BenchmarkResumedOnOtherRanksGivesTheReleasedSpikesAndWeights(string name)
    {
        using var checkpoint = new TempFolder();
        var run = new Run(name);
        run.On(2, simulation =>
        {
            simulation.RunUntil(0.0533);
            simulation.SaveCheckpoint(checkpoint.Path);
        });
        run.On(1, simulation =>
        {
            simulation.Resume(checkpoint.Path);
            simulation.RunUntil(Released[name].Seconds);
        });

        Assert.Equal(Released[name], run.Result);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ReleasedCheckpointGoesOnToTheReleasedSpikesAndWeights(int ranks)
    {
        // The checkpoint holds no recordings, so a first run supplies the spikes before it.
        var run = new Run("small");
        run.On(1, simulation => simulation.RunUntil(0.0533));
        run.On(ranks, simulation =>
        {
            simulation.Resume(Path.Combine(ReleasedFolder, "checkpoint"));
            simulation.RunUntil(Released["small"].Seconds);
        });

        Assert.Equal(Released["small"], run.Result);
    }

    private sealed record Result(double Seconds, string Spikes, string Weights);

    /// <summary>A network without its recordings, which may be run in several parts.</summary>
    private sealed class Run(string name)
    {
        private readonly Dictionary<string, StringBuilder> spikes = new() { ["e"] = new(), ["i"] = new() };

        public Result? Result { get; private set; }

        public void On(int ranks, Action<Simulation> program)
        {
            string folder = name == "small" ? ReleasedFolder : Path.Combine(Repository.Root, "benchmarks", "networks");
            var file = new ModelFile(Path.Combine(folder, $"{name}.toml"));
            file.Root.Remove("monitor");
            ThreadJob.Run(ranks, communicator =>
            {
                using DeclaredModel model = file.Declare(new() { Communicator = communicator });
                Simulation simulation = model.Simulation;
                foreach (SpikingGroup group in simulation.Network.Groups.Where(group => spikes.ContainsKey(group.Name)))
                {
                    simulation.Add(new SpikeLines(group, communicator.Rank == 0 ? spikes[group.Name] : new()));
                }

                program(simulation);
                SparseConnection ee = model.Connection("ee");
                ulong own = Checksum(ee);
                ulong weights = communicator.Gather<ulong>([own]).Aggregate(0UL, (sum, rank) => sum + rank[0]);
                if (communicator.Rank == 0)
                {
                    byte[] hash = SHA256.HashData(Encoding.ASCII.GetBytes($"{spikes["e"]}{spikes["i"]}"));
                    Result = new(simulation.Time, Convert.ToHexStringLower(hash)[..16], SaveId(ee, weights));
                }
            });
        }

        /// <summary>What the header of the weight file says when one rank saves it.</summary>
        private static string SaveId(SparseConnection connection, ulong checksum)
        {
            var header = new WmatHeader("ee", connection.Source.Size, connection.Target.Size, 0, checksum, 0, 1);
            return header.ToText().Split(WmatHeader.SaveLabel)[1].Trim()[..16];
        }

        private static ulong Checksum(SparseConnection connection)
        {
            ConnectionMatrix matrix = connection.Store.Matrix;
            ulong sum = 0;
            for (int pre = 0; pre < matrix.RowCount; pre++)
            {
                foreach (Synapse synapse in matrix.OpenRow(pre))
                {
                    sum += WmatHeader.Hash(pre, synapse.Post, synapse.Weight);
                }
            }

            return sum;
        }
    }

    private sealed class SpikeLines(SpikingGroup group, StringBuilder lines) : NetworkMonitor(group)
    {
        private readonly string name = group.Name;

        protected override void OnSpikes(double time, ReadOnlySpan<int> ids)
        {
            foreach (int id in ids)
            {
                lines.Append(FormattableString.Invariant($"{name} {Math.Round(time / Dt)} {id}\n"));
            }
        }
    }
}

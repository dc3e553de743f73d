using CsCheck;

namespace SpikeNet.Tests.Checkpoints;

public sealed class RefusalTests : CheckpointTest
{
    private string Manifest => CheckpointLayout.Manifest(Checkpoint);

    [Fact]
    public void EveryCutAndEveryChangedByteIsRefused()
    {
        // Rank 1 has none of these neurons, so a resumed rank needs nothing from its file.
        static void Declare(Simulation simulation) => Small(simulation, size: 2, placement: Placement.OnRank(0));
        Job(2, "out", simulation =>
        {
            Declare(simulation);
            SaveAt(simulation, Stop);
        });
        var random = new PCG(1, 2024);
        string[] files = [.. Directory.GetFiles(Checkpoint, "*", SearchOption.AllDirectories).Order()];
        Assert.Equal(3, files.Length);
        foreach (string file in files)
        {
            byte[] whole = File.ReadAllBytes(file);
            for (int at = 0; at < whole.Length; at++)
            {
                byte[] changed = [.. whole];
                changed[at] ^= Gen.Byte[1, 255].Generate(random, null, out _);
                foreach (byte[] damaged in new[] { whole[..at], changed })
                {
                    Overwrite(file, damaged);
                    Assert.Equal(file, Refusal(Declare).File);
                }
            }

            Overwrite(file, [.. whole, 0]);
            Assert.Contains("damaged", Refusal(Declare).Message);
            File.Delete(file);
            Assert.Contains("missing", Refusal(Declare).Message);
            File.WriteAllBytes(file, whole);
        }
    }

    [Theory]
    [InlineData(0.002, false, 0, "on = 20 steps")]
    [InlineData(0.01, true, 0, "order = random")]
    [InlineData(0.01, false, 7, "the neurons of stimulus")]
    public void AnotherScheduleOrChoiceOfNeuronsIsRefused(double on, bool random, int neuron, string cause)
    {
        string patterns = Folder.Write("two.pat", "0\n\n1\n");
        void Declare(Simulation simulation, double on, bool random, int neuron)
        {
            simulation.AddStimulusGroup(
                "shown",
                2,
                new()
                {
                    File = patterns,
                    Rate = 10,
                    On = on,
                    RandomOrder = random,
                }
            );
            simulation.Stimulate(
                Small(simulation).Target,
                new CurrentInput { Amplitude = 1e-3f },
                new() { Neurons = [neuron] }
            );
        }

        Job(1, "out", simulation =>
        {
            Declare(simulation, 0.01, false, 0);
            SaveAt(simulation, Stop);
        });

        Assert.Contains(cause, Refusal(simulation => Declare(simulation, on, random, neuron)).Message);
    }

    [Fact]
    public void ANewerFormatIsRefused()
    {
        Save();
        byte[] bytes = File.ReadAllBytes(Manifest);
        bytes[2 + "SpikeNet checkpoint".Length]++;
        File.WriteAllBytes(Manifest, bytes);
        Assert.Contains(
            $"version {RecordFile.Version + 1}, which is newer",
            Refusal(simulation => Small(simulation)).Message
        );
    }

    [Fact]
    public void AFileOfAnotherRankIsRefused()
    {
        Save();
        string generation = Assert.Single(Directory.GetDirectories(Checkpoint));
        File.Copy(
            Path.Combine(generation, "rank.0.msgpack"),
            Path.Combine(generation, "rank.1.msgpack"),
            overwrite: true
        );
        Assert.Contains("another checkpoint or rank", Refusal(simulation => Small(simulation)).Message);
    }

    [Fact]
    public void AnotherModelIsRefusedWithTheDifference()
    {
        Save();
        Assert.Contains("[21 Tif neurons", Refusal(simulation => Small(simulation, size: 21)).Message);
        Assert.Contains("rule Static", Refusal(simulation => Small(simulation, new())).Message);
        Assert.Contains(
            "tau_mem = 0.01,",
            Refusal(simulation => Small(simulation, model: new() { TauMem = 0.01f })).Message
        );
        Assert.Contains(
            "the seed: [1] in the checkpoint, but [2]",
            Refusal(simulation => Small(simulation), new() { Seed = 2 }).Message
        );
        Assert.Contains(
            "group 'drive': [10 Poisson neurons with a delay of 8 steps] in the checkpoint, but [absent]",
            Refusal(simulation => simulation.AddNeurons("more", 20, new Tif())).Message
        );
    }

    [Fact]
    public void AStorageThatSharesOtherVariablesIsAnotherModel()
    {
        static void Declare(Simulation simulation, MatrixType storage) =>
            Small(
                simulation,
                new()
                {
                    Matrix = storage,
                    Weight = 0.1,
                    Postsynaptic = new ExpConductance(),
                }
            );
        Job(1, "out", simulation =>
        {
            Declare(simulation, MatrixType.SparseIndividualG);
            SaveAt(simulation, 0);
        });
        Assert.Contains(
            "different model: the state of connection 'input'",
            Refusal(simulation => Declare(simulation, MatrixType.SparseGlobalG)).Message
        );
    }

    [Fact]
    public void WhatAKilledJobLeftIsIgnoredAndThenRemoved()
    {
        Save();
        string partial = Directory.CreateDirectory(Path.Combine(Checkpoint, $"step-900-{Guid.Empty:N}")).FullName;
        File.WriteAllText(Path.Combine(partial, "rank.0.msgpack"), "half");
        string users = Directory.CreateDirectory(Path.Combine(Checkpoint, "step-notes")).FullName;
        Job(1, "out", simulation =>
        {
            Small(simulation);
            simulation.Resume(Checkpoint);
            Assert.Equal(Stop, simulation.Time);
            SaveAt(simulation, 0.06);
        });
        Assert.Equal((false, true), (Directory.Exists(partial), Directory.Exists(users)));
    }

    // Truncating a file to nothing first would make some file systems wait for the disk each time.
    private static void Overwrite(string file, byte[] bytes)
    {
        using FileStream stream = File.OpenWrite(file);
        stream.Write(bytes);
        stream.SetLength(bytes.Length);
    }

    private void Save() => Job(2, "out", simulation =>
        {
            Small(simulation);
            SaveAt(simulation, Stop);
        });

    private InputException Refusal(Action<Simulation> declare, SimulationOptions? options = null)
    {
        using var simulation = new Simulation(options);
        declare(simulation);
        return Assert.Throws<InputException>(() => simulation.Resume(Checkpoint));
    }
}

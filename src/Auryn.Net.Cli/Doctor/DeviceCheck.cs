using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>
/// Runs a small network on the CPU, and holds devices to the outcome. It goes through every kind of kernel, and has
/// no loop, so that a difference in the last bit stays small and can be told from a wrong result.
/// </summary>
internal sealed class DeviceCheck
{
    private const int Sources = 300;
    private const int Cells = 200;
    private const double Seconds = 0.05;

    // A spike that rounding moves by a step changes the potential of its neuron and the weights onto it.
    private const double Rounding = 1e-4;
    private const double ShareMoved = 0.02;

    private readonly Outcome expected = Run(new CpuDevice());

    public string Description =>
        $"Against the CPU engine, on {Cells} neurons with plastic and static inputs for {Seconds} s "
        + $"({expected.Spikes} spikes):";

    public static (bool Passed, string Verdict) Compare(Outcome expected, Outcome actual)
    {
        if (actual.Spikes == expected.Spikes && actual.Values.SequenceEqual(expected.Values))
        {
            return (true, "identical");
        }

        int apart = expected
            .Values.Zip(actual.Values)
            .Count(pair => !(Math.Abs(pair.First - pair.Second) <= Rounding * Math.Abs(pair.First)));
        bool isClose =
            apart <= ShareMoved * expected.Values.Length
            && Math.Abs(actual.Spikes - expected.Spikes) <= ShareMoved * expected.Spikes;
        string verdict = isClose ? "equal but for rounding" : "WRONG";
        string differences =
            $"{apart} of {expected.Values.Length} potentials and weights differ by over {Rounding:0.##%}";
        return (isClose, $"{verdict}: {actual.Spikes} spikes, and {differences}");
    }

    public (bool Passed, string Verdict) Try(Device device)
    {
        try
        {
            return Compare(expected, Run(device));
        }
        catch (Exception error)
        {
            // Whatever one driver throws, the other devices are still to be checked.
            return (false, $"FAILED: {SpikeNetException.From(error).Message}");
        }
    }

    private static Outcome Run(Device device)
    {
        using var simulation = new Simulation(new() { Device = device });
        NeuronGroup sources = simulation.AddNeurons("sources", Sources, new Poisson { Rate = 40 });
        NeuronGroup cells = simulation.AddNeurons("cells", Cells, new Tif());
        var weak = new ConnectionOptions { Weight = 0.02, Connectivity = Connectivity.Random(0.2) };
        var consolidation = new Consolidation
        {
            Eta = 1e-3f,
            WMax = 1,
            Interval = 0.01f,
        };
        ConnectionOptions sparse = weak with { Rule = consolidation };
        ConnectionOptions dense = weak with
        {
            Rule = new Stdp { Eta = 1e-3f, WMax = 1 },
            Matrix = MatrixType.DenseIndividualG,
        };
        ConnectionOptions bitmask = weak with
        {
            Transmitter = TransmitterType.Gaba,
            Matrix = MatrixType.BitmaskGlobalG,
        };
        ConnectionOptions ragged = weak with
        {
            Rule = new Stp { UJump = 0.2f },
            Postsynaptic = new ExpCurrent(),
            Weight = 1e-3,
            Matrix = MatrixType.SparseGlobalG,
        };
        SparseConnection[] plastic =
        [
            simulation.Connect("sparse", sources, cells, sparse),
            simulation.Connect("dense", sources, cells, dense),
        ];
        simulation.Connect("bitmask", sources, cells, bitmask);
        simulation.Connect("ragged", sources, cells, ragged);
        simulation.Stimulate(cells, new NoiseInput { Mean = 5e-3f, Sigma = 2e-3f });
        simulation.Run(Seconds);

        List<float> values = [.. cells.State.Gather("mem")];
        foreach (SparseConnection connection in plastic)
        {
            for (int pre = 0; pre < Sources; pre++)
            {
                foreach (Synapse synapse in connection.Matrix.Row(pre))
                {
                    values.Add(synapse.Weight);
                }
            }
        }

        return new(cells.SpikeCount, [.. values]);
    }

    public sealed record Outcome(long Spikes, float[] Values);
}

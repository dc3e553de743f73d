namespace SpikeNet.Tests;

/// <summary>
/// A large matrix on one rank defers its post-spike updates. The same one on three ranks is too small to. Rows below
/// 256 synapses take their updates from a list.
/// </summary>
public sealed class DeferredLearningTests
{
    private const int Sources = 520,
        Targets = 610;

    private static readonly Dictionary<string, ILearningRule> Rules = new()
    {
        ["STDP"] = new Stdp
        {
            Eta = 1e-4f,
            WMax = 4e-3f,
            TauPre = 3e-4f,
        },
        ["STDPwd"] = new StdpWd
        {
            Lambda = 0.01f,
            WMax = 4e-3f,
            MuPlus = 0.4f,
        },
        ["Triplet"] = new Triplet
        {
            Eta = 0.002f,
            Kappa = 20,
            TauHom = 0.5f,
            InitialRate = 20,
            WMax = 4e-3f,
        },
        ["Consolidation"] = new Consolidation
        {
            Eta = 1e-4f,
            WMax = 4e-3f,
            TauWeight = 0.3f,
            TauTag = 0.2f,
            TauCapture = 0.4f,
            Interval = 0.07f,
        },
    };

    [Theory]
    [InlineData("STDP", MatrixType.Auto, 512)]
    [InlineData("STDP", MatrixType.SparseIndividualG, 32)]
    [InlineData("STDPwd", MatrixType.Auto, 256)]
    [InlineData("Triplet", MatrixType.Auto, 512)]
    [InlineData("Triplet", MatrixType.Auto, 128)]
    [InlineData("Consolidation", MatrixType.ComplexMatrix, 512)]
    [InlineData("Triplet", MatrixType.Auto, 256, 253)]
    [InlineData("Consolidation", MatrixType.ComplexMatrix, 32, 253)]
    public void DeferredUpdatesGiveTheBitsOfImmediateOnes(
        string rule,
        MatrixType storage,
        int vectorBits,
        int row = 270
    )
    {
        using TempFolder one = new(),
            three = new();
        var deferred = Jobs.Run(
            1,
            simulation => Run(simulation, Rules[rule], storage, row, defers: true),
            new() { OutputFolder = one.Path, Device = new CpuDevice(vectorBits) }
        );
        var immediate = Jobs.Run(
            3,
            simulation => Run(simulation, Rules[rule], storage, row, defers: false),
            new() { OutputFolder = three.Path }
        );

        Assert.InRange(immediate.Spikes.Count, 20 * Targets, 1000 * Targets);
        Assert.True(immediate.Weights.DistinctBy(synapse => synapse.Value).Count() > 10_000);
        Assert.True(immediate.Spikes.SequenceEqual(deferred.Spikes));
        Assert.True(immediate.Weights.SequenceEqual(deferred.Weights));
        Assert.Equal(File.ReadAllText(three["chosen.txt"]), File.ReadAllText(one["chosen.txt"]));
    }

    private static (List<(long, int)> Spikes, (int Pre, int Post, float Value)[] Weights) Run(
        Simulation simulation,
        ILearningRule rule,
        MatrixType storage,
        int row,
        bool defers
    )
    {
        // Some sources never fire, and one target fires as often as it can.
        NeuronGroup sources = simulation.AddNeurons("sources", Sources, new Poisson { Rate = 8 });
        NeuronGroup targets = simulation.AddNeurons("targets", Targets, new Tif { RefractoryPeriod = 0 });
        sources.State.Set("gain", Initializer.Exponential(1));
        sources.State["gain", 5] = sources.State["gain", Sources - 1] = 0;
        targets.State.Set("bg_current", Initializer.Uniform(5e-3, 13e-3));
        targets.State["bg_current", 17] = 5;
        SparseConnection plastic = simulation.Connect(
            "plastic",
            sources,
            targets,
            new()
            {
                Weight = 2e-3,
                Connectivity = Connectivity.FixedNumberPost(row),
                Rule = rule,
                Matrix = storage,
            }
        );
        simulation.Add(
            new WeightMonitor(plastic, Enumerable.Range(0, 40).Select(post => (post % 7, post)), "chosen.txt", 0.0333)
        );
        SpikeList spikes = simulation.Add(new SpikeList(targets));

        // Longer than an epoch, and then through each kind of change.
        simulation.Run(1.7);
        Assert.Equal(defers, plastic.Store.Matrix.States[0].Values.Deferred is not null);
        plastic.SetParameter(rule is Triplet ? "tau_plus" : "tau_pre", 0.03);
        simulation.Run(0.0531);
        plastic.ScaleWeights(0.9f, 0..100);
        targets.SetParameter("tau_mem", 0.015);
        simulation.Run(0.05);
        plastic.Learning = false;
        simulation.Run(0.05);
        plastic.Learning = true;
        targets.State.Set("bg_current", 0.2);
        simulation.Run(0.04);
        return (spikes.Spikes, plastic.AllSynapses());
    }
}

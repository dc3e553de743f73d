// Loads a model file that uses a neuron, a rule and a monitor of this program, changes the network, and runs it.
using Auryn.Net;
using Auryn.Net.ModelFiles;
using Auryn.Net.Mpi;
using SpikeNet.Examples;

return MpiJob.Run(ranks =>
{
    var file = new ModelFile(Path.Combine(AppContext.BaseDirectory, "own-models.toml"), "inputs.rate=12");
    file.Catalog.AddNeuron("Quadratic", new QuadraticNeuron());
    file.Catalog.AddRule("Eligibility", new EligibilityRule());
    file.Catalog.AddMonitor("ActiveFraction", ["file", "interval"], keys => new ActiveFractionMonitor(
        keys.Group,
        keys.Text("file"),
        keys.Number("interval", 0.1)
    ));

    string output = args is [var folder] ? folder : "out";
    using DeclaredModel model = file.Declare(new() { Communicator = ranks, OutputFolder = output });
    NeuronGroup cells = model.Neurons("cells");
    model.Simulation.Connect("brake", cells, cells, weight: -0.05, sparseness: 0.1);

    // A second without reward, and then the rest of the file's duration with it.
    SparseConnection synapses = model.Connection("synapses");
    model.Simulation.Run(1);
    synapses.SetParameter("reward", 0.05);
    model.Run();

    double mean = synapses.GetStatistics().Mean;
    if (ranks.Rank == 0)
    {
        Console.WriteLine($"{cells.SpikeCount} spikes, and a mean weight of {mean:F4}");
    }
});

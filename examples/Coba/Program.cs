// The network of Vogels and Abbott (2005). Start it alone or under mpiexec: the spikes are the same.
using Auryn.Net;
using Auryn.Net.Mpi;

return MpiJob.Run(ranks =>
{
    using var simulation = new Simulation(
        new() { Communicator = ranks, OutputFolder = args is [var folder] ? folder : "out" }
    );
    NeuronGroup e = simulation.AddNeurons("e", 3200, new Tif());
    NeuronGroup i = simulation.AddNeurons("i", 800, new Tif());
    e.State.Set("bg_current", 2e-2);
    i.State.Set("bg_current", 2e-2);
    simulation.Connect("ee", e, e, weight: 0.4, sparseness: 0.02);
    simulation.Connect("ei", e, i, weight: 0.4, sparseness: 0.02);
    simulation.Connect("ie", i, e, weight: 5.1, sparseness: 0.02, TransmitterType.Gaba);
    simulation.Connect("ii", i, i, weight: 5.1, sparseness: 0.02, TransmitterType.Gaba);
    simulation.Add(new SpikeMonitor(e, "e.ras"));
    simulation.Run(10);
    if (ranks.Rank == 0)
    {
        Console.WriteLine($"{e.SpikeCount} spikes, {e.SpikeCount / (e.Size * simulation.Time):F1} Hz");
    }
});

// A neuron model, a rule, a monitor, a connectivity and a placement from outside the library.
// The weights wait for a reward, and then grow. Start it alone or under mpiexec: the results are the same.
using Auryn.Net;
using Auryn.Net.Mpi;
using SpikeNet.Examples;

return MpiJob.Run(ranks =>
{
    using var simulation = new Simulation(
        new() { Communicator = ranks, OutputFolder = args is [var folder] ? folder : "out" }
    );
    NeuronGroup inputs = simulation.AddNeurons("inputs", 200, new Poisson { Rate = 10 });
    NeuronGroup cells = simulation.AddNeurons(
        "cells",
        100,
        new QuadraticNeuron(),
        new() { Placement = new Tiles(width: 10, side: 5) }
    );
    cells.State.Set("drive", Initializer.Uniform(-1, 0));
    SparseConnection synapses = simulation.Connect(
        "synapses",
        inputs,
        cells,
        new()
        {
            Weight = 0.1,
            Connectivity = Connectivity.Random(0.2),
            Rule = new EligibilityRule(),
        }
    );
    simulation.Connect("neighbours", cells, cells, new() { Weight = -0.2, Connectivity = new Ring(numNeighbours: 4) });
    simulation.Add(new ActiveFractionMonitor(cells, "active.txt", interval: 0.1));
    foreach (double reward in new[] { 0, 0.05, 0 })
    {
        synapses.SetParameter("reward", reward);
        simulation.Run(2);

        // Statistics are collective, so every rank asks for them.
        double mean = synapses.GetStatistics().Mean;
        if (ranks.Rank == 0)
        {
            Console.WriteLine(
                $"{simulation.Time} s, reward {reward}: mean weight {mean:F4}, {cells.SpikeCount} spikes so far"
            );
        }
    }
});

using System.CommandLine;
using Auryn.Net;

namespace SpikeNet.Benchmarks;

/// <summary>
/// The four networks as a user's C# program would declare them: no ahead-of-time code and no runtime settings.
/// </summary>
internal static class LibraryProgram
{
    public static Command Create()
    {
        Argument<string> name = new("NETWORK");
        Argument<string> folder = new("OUT");
        Argument<double> duration = new("DURATION");
        Argument<long> seed = new("SEED");
        var command = new Command("program", "Run one network through the library.")
        {
            name.AcceptOnlyFromAmong(NetworkBenchmark.Names),
            folder,
            duration,
            seed,
        };
        command.Hidden = true;
        command.SetAction(call =>
        {
            using var simulation = new Simulation(
                new() { OutputFolder = call.GetRequiredValue(folder), Seed = call.GetValue(seed) }
            );
            var stdp = new StdpWd
            {
                Lambda = 1e-3f,
                Alpha = 2.02f,
                WMax = 0.3e-3f,
            };
            SpikeMonitor monitor = call.GetRequiredValue(name) switch
            {
                "coba" => Coba(simulation),
                "brunel" => Brunel(simulation, null),
                "brunel-stdp" => Brunel(simulation, stdp),
                _ => Triplet(simulation),
            };
            simulation.Add(monitor);
            simulation.Run(call.GetValue(duration));
            Console.WriteLine($"run_seconds {simulation.Summarize().RunSeconds}");
        });
        return command;
    }

    private static SpikeMonitor Coba(Simulation simulation)
    {
        NeuronGroup e = simulation.AddNeurons("e", 3200, new Tif());
        NeuronGroup i = simulation.AddNeurons("i", 800, new Tif());
        foreach (NeuronGroup target in new[] { e, i })
        {
            target.State.Set("bg_current", 2e-2);
            simulation.Connect($"e{target.Name}", e, target, 0.4, 0.02);
            simulation.Connect($"i{target.Name}", i, target, 5.1, 0.02, TransmitterType.Gaba);
        }

        return new(e, "e.spk", first: 400);
    }

    private static SpikeMonitor Brunel(Simulation simulation, ILearningRule? rule)
    {
        var model = new IafPscDelta
        {
            ERest = 0,
            EReset = 10e-3f,
            Threshold = 20e-3f,
        };
        NeuronGroup e = simulation.AddNeurons("e", 8000, model);
        NeuronGroup i = simulation.AddNeurons("i", 2000, model);
        foreach (NeuronGroup target in new[] { e, i })
        {
            simulation.Connect(
                $"e{target.Name}",
                e,
                target,
                new()
                {
                    Weight = 0.1e-3,
                    Connectivity = Connectivity.Random(0.1),
                    Rule = target == e ? rule : null,
                }
            );
            simulation.Connect($"i{target.Name}", i, target, -0.5e-3, 0.1);
            simulation.Stimulate(target, new PoissonInput { Rate = 20e3f, Weight = 0.1e-3f });
        }

        return new(e, "e.spk", first: 400);
    }

    private static SpikeMonitor Triplet(Simulation simulation)
    {
        NeuronGroup e = simulation.AddNeurons("e", 20_000, new IF());
        NeuronGroup i = simulation.AddNeurons("i", 5000, new IF { TauMem = 10e-3f });
        NeuronGroup drive = simulation.AddNeurons("drive", 2500, new Poisson { Rate = 2 });
        simulation.Connect("xe", drive, e, 0.16, 0.05);
        var rule = new Triplet
        {
            Eta = 1,
            Kappa = 3,
            TauHom = 10,
            InitialRate = 3,
            WMax = 1,
        };
        foreach (NeuronGroup target in new[] { e, i })
        {
            target.State.Set("mem", Initializer.Normal(-60e-3, 10e-3));
            simulation.Connect($"i{target.Name}", i, target, 1, 0.05, TransmitterType.Gaba);
            simulation.Connect($"e{target.Name}", e, target, new() { Weight = 0.16, Rule = target == e ? rule : null });
        }

        return new(e, "e.spk", first: 2000);
    }
}

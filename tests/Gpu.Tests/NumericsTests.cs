namespace SpikeNet.Tests;

public sealed class NumericsTests
{
    [Fact]
    public void SlowDecaysGiveTheCpuEnginesBits() =>
        BothEngines.Agree(simulation =>
        {
            // Traces are first corrected after about 27,000 steps, which would take the emulator long.
            simulation.Network.Clock = (1 << 15) - 300;
            NeuronGroup adapting = simulation.AddNeurons("adapting", 4, new Aif2 { TauAdapt2 = 30 });
            NeuronGroup slow = simulation.AddNeurons("slow", 4, new AdEx { TauW = 30 });
            simulation.Stimulate(adapting, new CurrentInput { Amplitude = 0.1f });
            simulation.Stimulate(slow, new CurrentInput { Amplitude = 0.1f });
            simulation.Connect(
                "current",
                adapting,
                slow,
                new()
                {
                    Weight = 1e-4,
                    Postsynaptic = new ExpCurrent { Tau = 30 },
                }
            );

            var rule = new Stdp
            {
                Eta = 1e-3f,
                TauPre = 3400,
                TauPost = 3400,
                WMax = 1,
            };
            simulation.Connect("plastic", slow, adapting, new() { Weight = 0.1, Rule = rule });
            simulation.Run(0.06);
        });

    [Fact]
    public void AConductanceThatIsTooStrongForTheStepIsFoundOnTheDevice()
    {
        using var simulation = new Simulation(new() { Device = GpuDevice.Emulated() });
        NeuronGroup cells = simulation.AddNeurons("cells", 4, new Izhikevich());
        simulation.Stimulate(cells, new PoissonInput { Rate = 5000, Weight = 1 }, new() { Variable = "g_gaba" });
        simulation.Run(0.005);

        Assert.Equal("dt", Assert.Single(simulation.Network.Warnings.All).Key);
    }
}

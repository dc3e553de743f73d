namespace SpikeNet.Tests;

public sealed class EquationTests
{
    [Theory]
    [InlineData("emulator", 2)]
    [InlineData("PTX", 1)]
    [InlineData("OpenCL", 1)]
    public void NoiseTimeAndInputsInEquationsGiveTheCpuEnginesBits(string driver, int ranks) =>
        BothEngines.Agree(
            simulation =>
            {
                NeuronGroup cells = simulation.AddNeurons("cells", 140, Noisy());
                NeuronGroup drive = simulation.AddNeurons("drive", 20, EquationNeuron.Poisson("10*i + 1e4*t"));
                simulation.Connect("input", drive, cells, new() { TargetVariable = "g", Weight = "0.1 + j/1000" });
                simulation.Connect("own", cells, cells, new() { TargetVariable = "g", Weight = 0.05 });
                var some = new StimulusOptions
                {
                    Neurons = [1, 130],
                    Start = 1.3e-3,
                    Stop = 12e-3,
                };
                Stimulus timed = simulation.Stimulate(
                    cells,
                    EquationInput.Poisson("2e4 * (1 + sin(2*pi*90*t))", "i/5000"),
                    some
                );
                simulation.Add(new StateMonitor(cells, 130, "mem", "cell.state"));

                // The steps pass the end of the table of timed values, and a sweep for denormals.
                simulation.Run(7e-3);
                cells.SetParameter("level", 1.4);
                timed.SetParameter("weight", 0.02);
                cells.State["tau", 3] = 1e-3f;
                simulation.Run(8e-3);
            },
            ranks,
            StandInDriver.Named(driver),
            MemoryLocation.Device
        );

    [Theory]
    [InlineData("PTX")]
    [InlineData("OpenCL")]
    public void EveryFunctionGivesTheCpuEnginesBits(string driver)
    {
        string[] ofOne = ["exp", "sin", "cos", "tan", "tanh", "sinh", "abs", "floor", "ceil", "sign", "int", "exprel"];
        string[] terms =
        [
            .. ofOne.Select(function => $"{function}(x)"),
            "log(abs(x) + 0.1)",
            "sqrt(abs(x))",
            "abs(x) ** (0.3 + x*x/100)",
            "x % 0.7",
            "1 / (1 + x*x)",
            "(x + 0.1) + 1000",
            "(x * 0.1) * 7",
            "where(x >= 0 and x != 2, min(x, 3), max(x, -3))",
            "poisson(abs(x) * 2) + randn()",
        ];
        var model = new EquationNeuron("Functions")
        {
            Equations = string.Join('\n', terms.Select((_, index) => $"y{index} : 1").Append("x : 1")),
            Threshold = "True",
            Reset = string.Join('\n', terms.Select((term, index) => $"y{index} = {term}")),
            State = { ["x"] = "(i - 64) / 7" },
        };
        BothEngines.Agree(
            simulation =>
            {
                simulation.AddNeurons("cells", 128, model);
                simulation.Run(1e-4);
            },
            device: StandInDriver.Named(driver)
        );
    }

    [Fact]
    public void EquationsThatReachNaNAreNamedAsOnTheCpu()
    {
        static string Failure(Device device)
        {
            using var simulation = new Simulation(new() { Device = device });
            simulation.AddNeurons("cells", 3, new EquationNeuron("Growing") { Equations = "dx/dt = (i + x*x)/ms" });
            return Assert.Throws<SpikeNetException>(() => simulation.Run(1)).Message;
        }

        Assert.Contains("The variable x of group 'cells'", Failure(GpuDevice.Emulated()));
        Assert.Equal(Failure(new CpuDevice()), Failure(GpuDevice.Emulated()));
    }

    private static EquationNeuron Noisy() =>
        new("Noisy")
        {
            Equations = """
                dmem/dt = (level + wave(t) + sin(2*pi*(40*t + i/N)) + g - mem)/tau + 3*xi  (unless refractory)
                dg/dt = -g/(2*ms)
                """,
            Threshold = "mem > 1",
            Reset = "mem = 0.1 * rand()",
            Refractory = "1*ms",
            Parameters = { ["level"] = 1, ["tau"] = "(3 + i/N)*ms" },
            Series = { ["wave"] = new([0, 5e-3], [0, 0.5]) },
        };
}

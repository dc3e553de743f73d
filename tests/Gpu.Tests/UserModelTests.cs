using System.Globalization;

namespace SpikeNet.Tests;

public sealed class UserModelTests
{
    [Theory]
    [InlineData("emulator")]
    [InlineData("PTX")]
    [InlineData("OpenCL")]
    public void PrivateModelsOfAnotherAssemblyRun(string driver) =>
        BothEngines.Agree(
            simulation =>
            {
                INeuronModel model = driver == "OpenCL" ? new Drifting<Counted>() : new Drifting<Doubled>();
                NeuronGroup cells = simulation.AddNeurons("cells", 50, model);
                simulation.Connect(
                    "own",
                    cells,
                    cells,
                    new()
                    {
                        Rule = new Counting(),
                        Postsynaptic = new Pulse(),
                        Weight = 0.1,
                        Connectivity = Connectivity.Random(0.3),
                    }
                );
                simulation.Run(0.01);
            },
            device: StandInDriver.Named(driver)
        );

    [Theory]
    [InlineData("PTX")]
    [InlineData("OpenCL")]
    public void ComparisonsTreatNaNAsOnTheCpu(string driver) =>
        BothEngines.Agree(
            simulation =>
            {
                simulation.AddNeurons("cells", 1, new Comparing());
                simulation.Run(1e-4);
            },
            device: StandInDriver.Named(driver)
        );

    [Fact]
    public void AFieldThatADeviceMayLayOutOtherwiseIsNamed()
    {
        Assert.StartsWith(
            "group 'odd': Drifting`1 cannot run on a GPU: its field 'percent' is of type Int16.",
            Refusal(new Drifting<Narrow>())
        );
        Assert.Contains("its field 'IsOn' is of type Boolean.", Refusal(new Drifting<Switched>()));
    }

    [Fact]
    public void AStepThatCannotBeCompiledNamesItsGroup() =>
        Assert.Matches(
            "^group 'odd': Drifting`1 cannot run on a GPU: .+ or use the CPU engine.$",
            Refusal(new Drifting<Parsed>())
        );

    [Fact]
    public void AStepInDoublePrecisionNamesItsGroupOnADeviceThatHasNone() =>
        Assert.Matches("^group 'odd': .+double.+ not supported", Refusal(new Drifting<Doubled>(), Mesa.Device()));

    private static string Refusal(INeuronModel model, GpuDevice? device = null)
    {
        using var simulation = new Simulation(new() { Device = device ?? GpuDevice.Emulated() });
        simulation.AddNeurons("plain", 5, new Tif());
        simulation.AddNeurons("odd", 5, model);
        return Assert.Throws<InputException>(() => simulation.Run(1e-3)).Message;
    }

    private interface IDrift
    {
        float Value { get; }
    }

    private readonly struct Doubled() : IDrift
    {
        private readonly int count = 2;
        private readonly double part = 0.025;

        public float Value => (float)(count * part);
    }

    private readonly struct Counted() : IDrift
    {
        private readonly float part = 0.025f;
        private readonly long count = 2;

        public float Value => (int)count * part;
    }

    private readonly struct Narrow() : IDrift
    {
        private readonly short percent = 5;

        public float Value => percent / 100f;
    }

    private readonly struct Switched() : IDrift
    {
        public bool IsOn { get; } = true;

        public float Value => IsOn ? 0.05f : 0;
    }

    private readonly struct Parsed : IDrift
    {
        public float Value => float.Parse("0.05", CultureInfo.InvariantCulture);
    }

    private readonly struct Drifting<TDrift>() : INeuronModel
        where TDrift : struct, IDrift
    {
        private readonly TDrift drift = new();

        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, "mem");
            layout.CurrentToVoltage = 0.5f;
        }

        public Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            T mem = state[0] + drift.Value + (state.Normal(1) * state.Uniform(2) * 0.1f);
            state[0] = T.Select(mem > 1f, 0f, mem);
            return mem > 1f;
        }
    }

    /// <summary>Records what each way of comparing makes of 0/0.</summary>
    private readonly struct Comparing : INeuronModel
    {
        public void Prepare(NeuronLayout layout)
        {
            foreach (
                (int index, string name) in "mem min max min_of max_of less greater not_less not_greater"
                    .Split(' ')
                    .Index()
            )
            {
                layout.Variable(index, name);
            }
        }

        public Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            T nan = state[0] / state[0];
            state[1] = T.Select(T.Min(2f, nan) > 1f, 1f, 0f);
            state[2] = T.Select(T.Max(2f, nan) > 1f, 1f, 0f);
            state[3] = T.Select(T.Min(nan, 2f) > 1f, 1f, 0f);
            state[4] = T.Select(T.Max(nan, 2f) > 1f, 1f, 0f);
            state[5] = T.Select(nan < 1f, 1f, 0f);
            state[6] = T.Select((T)1f > nan, 1f, 0f);
            state[7] = T.Select(T.Not((T)1f < nan), 1f, 0f);
            state[8] = T.Select(T.Not(nan > 1f), 1f, 0f);
            return state[0] < 1f;
        }
    }

    private readonly struct Pulse : IPostsynapticModel
    {
        public void Prepare(StateLayout layout) { }

        public T Current<T, TState>(TState state, T mem)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            T input = state[0];
            state[0] = 0f;
            return input * state.Uniform(0);
        }
    }

    private readonly struct Counting : ILearningRule
    {
        public void Prepare(RuleLayout layout) => layout.State(1);

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => synapse.Weight / (synapse[1] += 1f);

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> => synapse[1] *= 0.5f;
    }
}

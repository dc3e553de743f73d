using CsCheck;

namespace SpikeNet.Tests.Equations;

/// <summary>Compares both kinds of generated code with the plain evaluator, on random expressions.</summary>
public sealed class CompiledCodeTests
{
    private const int Neurons = 24;
    private const int Steps = 3;
    private const double Dt = 0.125;

    // Each form keeps its value near 1, so that one tolerance fits all.
    private static readonly string[] Smooth =
    [
        "(A + B)",
        "(A - B)",
        "(A * B)",
        "(-A)",
        "(A / (1.5 + abs(B)))",
        "(A / 1.7)",
        "(0.75 - A + 0.5)",
        "(tanh(A)**3)",
        "((1.25 + abs(A))**-2)",
        "((1 + abs(A))**tanh(B))",
        "exp(-abs(A))",
        "log(1.5 + abs(A))",
        "sqrt(0.5 + abs(A))",
        "sin(A)",
        "cos(A * B)",
        "exprel(tanh(A))",
        "min(A, B)",
        "max(A, B)",
        "clip(A, -0.5, 0.75)",
    ];

    // These jump, so they take only leaves, which both sides hold exactly.
    private static readonly string[] Sharp =
    [
        "where(P < Q, A, B)",
        "where(P >= Q and not P == Q, A, B)",
        "((P <= Q or P > 1) * A)",
        "((P != Q) + A)",
        "(floor(P * 3) + A)",
        "(P % 0.75 + A)",
        "(floor(P * 4) % 3 + A)",
        "where(P, A, B)",
    ];

    private static readonly Gen<string> Leaf = Gen.OneOfConst("x", "y", "shared", "own", "t", "0.25", "2", "(i/16)");

    [Fact]
    public void GeneratedCodeGivesTheEvaluatorsValue() =>
        Expression(depth: 4).Sample(Compare, seed: "0000000000001", iter: 150, threads: 1);

    private static Gen<string> Expression(int depth) =>
        depth == 0
            ? Leaf
            : Gen.Select(
                Gen.OneOfConst([.. Smooth, .. Sharp]),
                Expression(depth - 1).Array[2],
                Leaf.Array[2],
                (form, inner, leaves) =>
                    form.Replace("P", leaves[0]).Replace("Q", leaves[1]).Replace("A", inner[0]).Replace("B", inner[1])
            );

    private static void Compare(string text)
    {
        var model = new EquationNeuron("Random")
        {
            Parameters = { ["shared"] = 0.625, ["own"] = "1 - i/8" },
            State =
            {
                ["x"] = "i/8 - 1.5",
                ["y"] = "(i*7 % 12)/4 - 1",
                ["result"] = 0,
            },
            Equations = "x : 1; y : 1",
            Threshold = "True",
            Reset = $"result = {text}",
        };
        float[] wide = Results(model, 256, out NeuronGroup group);
        Expr resolved = model.Checked.Names.NewScope().Resolve(text);
        for (int id = 0; id < Neurons; id++)
        {
            double expected = Evaluator.ValueOf(resolved, symbol => ValueOf(symbol.Name!, id));
            Assert.Equal(expected, wide[id], 2e-5 * (1 + Math.Abs(expected)));
        }

        var evaluator = new Evaluator(resolved);
        double[] inBulk = new double[Neurons];
        IEnumerable<int> ids = Enumerable.Range(0, Neurons);
        evaluator.RunMany(
            [.. evaluator.Inputs.SelectMany(input => ids.Select(id => ValueOf(input.Name!, id)))],
            inBulk
        );
        Assert.Equal(ids.Select(id => evaluator.Run(symbol => ValueOf(symbol.Name!, id))[0]), inBulk);
        Assert.Equal(wide, Results(model, text.Length % 2 == 0 ? 128 : 512, out _));
        Assert.Equal(wide, ResultsOfStruct(group));
    }

    private static double ValueOf(string name, int id) =>
        name switch
        {
            "x" => (id / 8.0) - 1.5,
            "y" => (id * 7 % 12 / 4.0) - 1,
            "shared" => 0.625,
            "own" => 1 - (id / 8.0),
            "t" => (Steps - 1) * Dt,
            _ => id,
        };

    private static float[] Results(EquationNeuron model, int vectorBits, out NeuronGroup group)
    {
        using var simulation = new Simulation(new() { Dt = Dt, Device = new CpuDevice(vectorBits) });
        group = simulation.AddNeurons("cells", Neurons, model);
        simulation.Run(Steps * Dt);
        return group.State.Gather("result");
    }

    /// <summary>Repeats the last step with the struct that a GPU would take.</summary>
    private static float[] ResultsOfStruct(NeuronGroup group)
    {
        CompiledNeuron compiled = group.State.Expressions.Compiled!;
        ReadOnlySpan<float> slots = compiled.Slots.Timetable is null
            ? compiled.Slots.Fixed
            : compiled.Slots.RowOf(Steps - 1);
        Dictionary<string, LaneProgram> programs = new() { ["Step"] = compiled.Program };
        var code = (INeuronModel)StructEmitter.Create("Random", typeof(INeuronModel), programs, slots);
        group.State.Set("result", 0);
        for (int id = 0; id < Neurons; id++)
        {
            code.Step<ScalarLane, OneNeuron>(new(group.State, id));
        }

        return group.State.Gather("result");
    }

    private readonly struct OneNeuron(StateTable table, int id) : INeuronState<ScalarLane>
    {
        public ScalarLane this[int variable]
        {
            get => table.Values.Get((variable * table.Stride) + id);
            set => table.Values.Set((variable * table.Stride) + id, value.Value);
        }

        public ScalarLane Uniform(int draw) => throw new NotSupportedException();

        public ScalarLane Normal(int draw) => throw new NotSupportedException();
    }
}

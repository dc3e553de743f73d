using System.Globalization;
using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests;

public sealed class LibraryTests : IDisposable
{
    private const string Model = """
        [simulation]
        duration = 1

        [[group]]
        name = "cells"
        model = "Clock"
        size = 3
        params = { period = 0.1 }

        [[connection]]
        name = "loop"
        from = "cells"
        to = "cells"
        target = "sum"
        connectivity = { init = "OneToOne" }
        weight = 1
        rule = "Counting"
        save = "loop.wmat"

        [[monitor]]
        type = "Count"
        source = "cells"
        interval = 0.5
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AProgramAddsItsModelsChangesTheNetworkAndRunsIt()
    {
        List<long> counts = [];
        using DeclaredModel model = Load(Model, counts, "cells.period=0.3")
            .Declare(new() { OutputFolder = folder["out"] });
        model.Connection("loop").ScaleWeights(10);

        Assert.True(model.Run());
        Assert.Equal([3, 9], counts.Where(count => count > 0));
        Assert.Equal(10 + 11 + 12, model.Neurons("CELLS").State["sum", 1]);
        string lastSynapse = File.ReadLines(folder["out/loop.0.wmat"]).Last();
        Assert.Equal(13, float.Parse(lastSynapse.Split(' ')[2], CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("interval = 0.5", "intervall = 0.5", 23, "Unknown key 'intervall'")]
    [InlineData("interval = 0.5", "", 20, "needs the key 'interval'")]
    [InlineData("\"Clock\"", "\"Clok\"", 6, "Did you mean 'Clock'")]
    public void MistakesWithAProgramsNamesAreReportedAtTheirLine(string right, string wrong, int line, string cause)
    {
        ModelFile file = Load(Model.Replace(right, wrong, StringComparison.Ordinal), []);

        InputException error = Assert.Throws<InputException>(() => file.Declare());
        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a = ", "[", "")]
    [InlineData("a = ", "{b=", "1")]
    [InlineData("a = ['#', \"\\\"\", '''x'''', ", "[", "")]
    [InlineData("", "a.", "a = 1")]
    [InlineData("[", "'a'.", "a]")]
    public void DeepNestingIsRefused(string before, string level, string after)
    {
        string text = before + string.Concat(Enumerable.Repeat(level, 50_000)) + after;
        string path = folder.Write("deep.toml", "\n" + text);

        InputException inFile = Assert.Throws<InputException>(() => new ModelFile(path));
        Assert.EndsWith(
            "deep.toml:2: brackets and dotted keys may nest 32 deep at most.",
            inFile.Message,
            StringComparison.Ordinal
        );
        InputException inSetting = Assert.Throws<InputException>(() => Load(Model, [], $"cells.{text}=1"));
        Assert.Equal(ExitStatus.BadInput, inSetting.Status);
    }

    [Fact]
    public void BracketsInStringsAndCommentsAreNoNesting()
    {
        string many = new('[', 100);
        string text = Model.Replace("\"loop\"", $"\"\"\"{many}\"\"\" # {many}", StringComparison.Ordinal);

        using DeclaredModel model = Load(text, []).Declare();
        Assert.Equal(many, model.Connection(many).Name);
    }

    private ModelFile Load(string text, List<long> counts, params string[] settings)
    {
        var file = new ModelFile(folder.Write("model.toml", text), settings);
        file.Catalog.AddNeuron("Clock", new Clock());
        file.Catalog.AddRule("Counting", default(Counting));
        file.Catalog.AddMonitor("Count", ["interval"], keys => new Count(
            keys.Group,
            keys.Number("interval"),
            counts.Add
        ));
        return file;
    }

    private struct Clock() : INeuronModel
    {
        private float steps;

        [Parameter("s")]
        public float Period { get; init; } = 1;

        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, "age");
            layout.Variable(1, "sum");
            steps = layout.Steps(Period);
        }

        public readonly Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            T age = state[0] + 1f;
            Mask<T> fires = age > steps - 0.5f;
            state[0] = T.Select(fires, 0f, age);
            return fires;
        }
    }

    private readonly struct Counting : ILearningRule
    {
        public void Prepare(RuleLayout layout) { }

        public T Arrival<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T>
        {
            T weight = synapse.Weight;
            synapse.Weight = weight + 1f;
            return weight;
        }

        public void PostSpike<T, TSynapse>(TSynapse synapse)
            where T : struct, ILane<T>
            where TSynapse : struct, ISynapse<T> { }
    }

    private sealed class Count(SpikingGroup source, double interval, Action<long> report)
        : NetworkMonitor(source, interval)
    {
        private readonly SpikingGroup counted = source;

        protected override void Sample(double time) => report(counted.SpikeCount);
    }
}

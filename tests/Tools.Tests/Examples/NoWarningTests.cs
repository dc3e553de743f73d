using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests.Examples;

/// <summary>
/// No example that is shipped raises a warning as it starts. <see cref="ScienceTests"/> holds whole runs to that, and
/// <see cref="ReleasedResultTests"/> the benchmark networks.
/// </summary>
public sealed class NoWarningTests : ExampleTest
{
    private static readonly string Examples = Path.Combine(Repository.Root, "examples", "models");

    /// <summary>The microcircuit is too large as it stands; <see cref="MicrocircuitTests"/> scales it down.</summary>
    public static TheoryData<string> Names =>
        [.. new DirectoryInfo(Examples).GetDirectories().Select(example => example.Name).Except(["microcircuit"])];

    [Theory]
    [MemberData(nameof(Names))]
    public void AnExampleRaisesNoWarning(string name)
    {
        foreach (string source in Directory.GetFiles(Path.Combine(Examples, name)))
        {
            File.Copy(source, Folder[Path.GetFileName(source)]);
        }

        // A second part has the longer name, and loads what the first has saved.
        string[] models = [.. Directory.GetFiles(Folder.Path, "*.toml").OrderBy(path => path.Length)];
        Assert.NotEmpty(models);
        foreach (string path in models)
        {
            using DeclaredModel model = new ModelFile(path).Declare(new() { OutputFolder = Folder[$"out/{name}"] });
            model.Simulation.Run(0.05);
            model.SaveWeights();
            Assert.Empty(model.Simulation.Warnings);
        }
    }
}

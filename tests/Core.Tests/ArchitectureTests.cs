using System.Text.RegularExpressions;

namespace SpikeNet.Tests;

public sealed partial class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Errors",
        "Numerics",
        "Generation",
        "Files",
        "Expressions",
        "Ranks",
        "Matrices",
        "Models",
        "Equations",
        "Network",
        "Cpu",
        "Monitors",
        "Checkpoints",
        "Planning",
        "Running",
    ];

    [Fact]
    public void EachFolderOfCoreUsesOnlyThoseBelowIt()
    {
        string core = Path.Combine(Repository.Root, "src", "Auryn.Net.Core");
        Assert.Equal(Layers.Order(), Directory.GetDirectories(core).Select(folder => Path.GetFileName(folder)).Order());
        (int Layer, string File, string Code)[] files =
        [
            .. Layers.SelectMany(
                (layer, at) =>
                    Directory
                        .GetFiles(Path.Combine(core, layer), "*.cs", SearchOption.AllDirectories)
                        .Select(file =>
                            (at, Path.GetFileName(file), CommentsAndStrings().Replace(File.ReadAllText(file), ""))
                        )
            ),
        ];
        Dictionary<string, int> layerOf = files
            .SelectMany(file => TopLevelType().Matches(file.Code).Select(type => (type.Groups[1].Value, file.Layer)))
            .Distinct()
            .ToDictionary();

        // A member may bear the name of a type from above, as long as the file declares it.
        Assert.Empty(
            files.SelectMany(file =>
                TypeUse()
                    .Matches(file.Code)
                    .Select(use => use.Value)
                    .Distinct()
                    .Where(name =>
                        layerOf.GetValueOrDefault(name) > file.Layer
                        && !Regex.IsMatch(file.Code, $@"[\w>?\]] {name}( [{{=]|[(;,)])|\n    {name},")
                    )
                    .Select(name => $"{file.File} uses {name}")
            )
        );
    }

    [Fact]
    public void CoreReferencesNeitherMpiNorIlgpu() =>
        Assert.DoesNotContain(typeof(Simulation).Assembly.GetReferencedAssemblies(), assembly =>
            Regex.IsMatch(assembly.Name!, "^MPI|ILGPU")
        );

    [GeneratedRegex("""//.*|"(\\.|[^"\\\n])*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentsAndStrings();

    [GeneratedRegex(
        @"^(?:public|internal)[a-z ]* (?:class|struct|interface|enum|record) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex TopLevelType();

    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+\b")]
    private static partial Regex TypeUse();
}

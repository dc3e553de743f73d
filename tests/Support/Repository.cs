namespace SpikeNet.Tests;

/// <summary>Finds files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A case's model or the output that Auryn 0.8.4 gave for it.</summary>
    public static string Reference(string path) => Path.Combine(Root, "tests", "data", "reference", path);

    /// <summary>An executable as the test script has published it, or else as it was built beside the tests.</summary>
    public static string Tool(string name) =>
        Environment.GetEnvironmentVariable("SPIKENET_TEST_TOOLS") is { } folder
        && File.Exists(Path.Combine(folder, name))
            ? Path.Combine(folder, name)
            : Path.Combine(AppContext.BaseDirectory, name);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SpikeNet.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}

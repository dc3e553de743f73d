using System.Text;
using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>
/// A folder of examples/models, as it is embedded in the tool: <c>NAME.toml</c> and the files that it needs.
/// </summary>
internal sealed class Example
{
    private readonly (string Name, byte[] Content)[] files;
    private readonly string[] header;

    private Example(string name, IEnumerable<(string Name, byte[] Content)> files)
    {
        (Name, this.files) = (name, [.. files]);
        string model = Encoding.UTF8.GetString(this.files.Single(file => file.Name == $"{name}.toml").Content);
        header = [.. model.Split('\n').TakeWhile(line => line.StartsWith('#')).Select(line => line[1..].Trim())];
    }

    public static Example[] All =>
        [
            .. typeof(Example)
                .Assembly.GetManifestResourceNames()
                .Select(resource => (Resource: resource, Path: resource.Split('/', '\\')))
                .Where(file => file.Path is ["examples", _, _])
                .GroupBy(file => file.Path[1], file => (file.Path[2], Read(file.Resource)))
                .Select(folder => new Example(folder.Key, folder))
                .OrderBy(example => example.Name, StringComparer.Ordinal),
        ];

    public string Name { get; }

    /// <summary>The model file's first comment line.</summary>
    public string Description => header[0];

    /// <summary>The commands that the model file's opening comment gives, or else one run and its report.</summary>
    public string[] Commands =>
        header.Where(line => line.Split(' ') is ["spikenet" or "mpiexec", ..]).ToArray() is [_, ..] given
            ? given
            : [$"spikenet run {Name}.toml --out out/{Name}", $"spikenet report out/{Name}"];

    /// <summary>
    /// Writes the files into the current folder, or none if one of them would replace other content. Returns their
    /// names.
    /// </summary>
    public string[] Write()
    {
        (string Name, byte[] Content)[] missing = [.. files.Where(file => !IsThere(file.Name, file.Content))];
        if (Array.Find(missing, file => Path.Exists(file.Name)).Name is { } taken)
        {
            throw new InputException(
                $"{taken} exists and differs from the example's, so nothing was written. Move it away, or use another folder."
            );
        }

        foreach ((string name, byte[] content) in missing)
        {
            using var file = new AtomicFile(name);
            file.Stream.Write(content);
            file.Commit();
        }

        return
        [
            .. files
                .Select(file => file.Name)
                .OrderBy(name => name != $"{Name}.toml")
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
    }

    private static bool IsThere(string path, byte[] content) =>
        new FileInfo(path) is { Exists: true } file
        && file.Length == content.Length
        && File.ReadAllBytes(path).SequenceEqual(content);

    private static byte[] Read(string resource)
    {
        using Stream stream = typeof(Example).Assembly.GetManifestResourceStream(resource)!;
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}

using System.Text;
using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>
/// A folder of examples/models, as it is embedded in the tool: <c>NAME.toml</c> and the files that it needs.
/// </summary>
internal sealed class Example
{
    private readonly EmbeddedFile[] files;
    private readonly string[] header;

    private Example(string name, IEnumerable<EmbeddedFile> files)
    {
        Name = name;
        this.files = [.. files];
        string model = Encoding.UTF8.GetString(this.files.Single(file => file.Name == $"{name}.toml").Content);
        IEnumerable<string> comments = model.Split('\n').TakeWhile(line => line.StartsWith('#'));
        header = [.. comments.Select(line => line[1..].Trim())];
    }

    public static Example[] All
    {
        get
        {
            string[] resources = typeof(Example).Assembly.GetManifestResourceNames();
            IEnumerable<EmbeddedFile> files = resources.Where(name => PartsOf(name) is ["examples", _, _]).Select(Read);
            IEnumerable<Example> examples = files.GroupBy(
                file => file.Folder,
                (folder, content) => new Example(folder, content)
            );
            return [.. examples.OrderBy(example => example.Name, StringComparer.Ordinal)];
        }
    }

    public string Name { get; }

    /// <summary>The model file's first comment line.</summary>
    public string Description => header[0];

    /// <summary>The commands that the model file's opening comment gives, or else one run and its report.</summary>
    public string[] Commands
    {
        get
        {
            string[] given = [.. header.Where(line => line.Split(' ') is ["spikenet" or "mpiexec", ..])];
            return given.Length > 0
                ? given
                : [$"spikenet run {Name}.toml --out out/{Name}", $"spikenet report out/{Name}"];
        }
    }

    /// <summary>
    /// Writes the files into the current folder, or none if one of them would replace other content. Returns their
    /// names.
    /// </summary>
    public string[] Write()
    {
        EmbeddedFile[] missing = [.. files.Where(file => !IsThere(file.Name, file.Content))];
        if (Array.Find(missing, file => Path.Exists(file.Name)) is { } taken)
        {
            throw new InputException(
                $"{taken.Name} exists and differs from the example's, so nothing was written. "
                    + "Move it away, or use another folder."
            );
        }

        foreach ((_, string name, byte[] content) in missing)
        {
            using var file = new AtomicFile(name);
            file.Stream.Write(content);
            file.Commit();
        }

        IEnumerable<string> names = files.Select(file => file.Name).Order(StringComparer.Ordinal);
        return [.. names.OrderBy(name => name != $"{Name}.toml")];
    }

    private static bool IsThere(string path, byte[] content) =>
        new FileInfo(path) is { Exists: true } file
        && file.Length == content.Length
        && File.ReadAllBytes(path).SequenceEqual(content);

    private static string[] PartsOf(string resource) => resource.Split('/', '\\');

    private static EmbeddedFile Read(string resource)
    {
        using Stream stream = typeof(Example).Assembly.GetManifestResourceStream(resource)!;
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        string[] parts = PartsOf(resource);
        return new(parts[1], parts[2], content);
    }

    private sealed record EmbeddedFile(string Folder, string Name, byte[] Content);
}

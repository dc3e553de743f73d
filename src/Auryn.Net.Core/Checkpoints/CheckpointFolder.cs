using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>Looks after the folder of a checkpoint. Only one rank may use it.</summary>
internal sealed class CheckpointFolder(string folder, ILogger log)
{
    public bool HasManifest => File.Exists(Manifest(folder));

    /// <summary>The checkpoint that counts, or null if there is none or its manifest cannot be read.</summary>
    public CheckpointHead? Current
    {
        get
        {
            try
            {
                using RecordFile.Reader? manifest = HasManifest ? new(Manifest(folder)) : null;
                return manifest?.Read<CheckpointHead>(Head);
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    private IEnumerable<DirectoryInfo> Generations =>
        new DirectoryInfo(folder).GetDirectories().Where(inner => GenerationName().IsMatch(inner.Name));

    /// <summary>Removes the checkpoint that has been replaced, and what killed jobs left half written.</summary>
    public void RemoveLeftovers()
    {
        string? current = Current?.Generation;
        if (!Directory.Exists(folder) || (HasManifest && current is null))
        {
            return;
        }

        foreach (DirectoryInfo old in Generations.Where(old => old.Name != current))
        {
            try
            {
                old.Delete(recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                log.Warn($"{old.FullName} is no longer needed, but could not be removed: {error.Message}");
            }
        }
    }

    /// <summary>Moves the checkpoint into a subfolder. It is whole there before its manifest goes here.</summary>
    public void MoveInto(string subfolder)
    {
        string aside = Directory.CreateDirectory(Path.Combine(folder, subfolder)).FullName;
        Durably.Copy(Manifest(folder), Manifest(aside));
        foreach (DirectoryInfo generation in Generations)
        {
            Durably.Move(generation.FullName, Path.Combine(aside, generation.Name));
        }

        File.Delete(Manifest(folder));
    }
}

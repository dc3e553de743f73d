namespace Auryn.Net;

/// <summary>The rename of a hidden file onto its target, which can be undone until the old file is dropped.</summary>
internal sealed class Replacement
{
    private readonly string target;
    private readonly string oldFile;
    private bool keepsOldFile;
    private bool targetChanged;

    private Replacement(string target)
    {
        this.target = target;
        Folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string stem = Path.Combine(Folder, $".spikenet-{Guid.NewGuid():N}");
        NewFile = $"{stem}.tmp";
        oldFile = $"{stem}.old.tmp";
    }

    public string Folder { get; }

    public string NewFile { get; }

    /// <summary>Follows links, and is null for a device, since a rename would replace either itself.</summary>
    public static Replacement? Of(string path)
    {
        string target = Path.GetFullPath(path);
        if (!IsDevice(target) && new FileInfo(target).LinkTarget is not null)
        {
            target = File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        }

        return IsDevice(target) ? null : new(target);
    }

    public void Apply()
    {
        if (File.Exists(target))
        {
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(NewFile, File.GetUnixFileMode(target));
            }

            KeepOldFile();
        }

        File.Move(NewFile, target, overwrite: true);
        targetChanged = true;
    }

    /// <summary>Returns null, or what the user must know if the old state cannot be restored.</summary>
    public string? Undo()
    {
        try
        {
            if (!targetChanged)
            {
                DropOldFile();
            }
            else if (keepsOldFile)
            {
                File.Move(oldFile, target, overwrite: true);
            }
            else
            {
                File.Delete(target);
            }

            return null;
        }
        catch (Exception error) when (OutputStream.IsFault(error))
        {
            return keepsOldFile ? $"The old {target} is now {oldFile}: rename it back." : $"Remove the new {target}.";
        }
    }

    public void DropOldFile() => Drop(oldFile);

    public void DropNewFile() => Drop(NewFile);

    private static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd";

    private static void Drop(string hidden)
    {
        try
        {
            File.Delete(hidden);
        }
        catch (Exception error) when (OutputStream.IsFault(error))
        {
            // A hidden file that stays loses nothing, and must not hide the failure that is being reported.
        }
    }

    // A link or a copy leaves the target in place, so there is no moment at which a killed job would lack it.
    private void KeepOldFile()
    {
        if (!SystemCalls.TryLink(target, oldFile))
        {
            using FileStream source = File.OpenRead(target);
            using var copy = new OutputStream(oldFile, FileMode.CreateNew);
            source.CopyTo(copy);
            copy.Finish();
        }

        keepsOldFile = true;
    }
}

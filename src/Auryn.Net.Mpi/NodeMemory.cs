using System.IO.MemoryMappedFiles;

namespace Auryn.Net.Mpi;

/// <summary>
/// Memory that all processes of a job on one machine share. It is a file in /dev/shm, which loses its name as soon as
/// all have opened it. MPI's own shared windows end the job where a site's settings rule them out; this can fall back.
/// </summary>
internal sealed class NodeMemory : IDisposable
{
    public const string Variable = "SPIKENET_SHARED_MEMORY";

    private readonly MemoryMappedViewAccessor view;

    private NodeMemory(FileStream file)
    {
        using var mapping = MemoryMappedFile.CreateFromFile(
            file,
            mapName: null,
            capacity: 0,
            MemoryMappedFileAccess.ReadWrite,
            HandleInheritability.None,
            leaveOpen: true
        );
        view = mapping.CreateViewAccessor();
    }

    public nint Address => view.SafeMemoryMappedViewHandle.DangerousGetHandle();

    /// <summary>Collective. It is null on all processes if any cannot, or may not, have the memory.</summary>
    public static NodeMemory? Share(MpiLink link, long bytes)
    {
        var ownName = Guid.NewGuid();
        NodeMemory? memory = link.Process == 0 ? Open(ownName, bytes, FileMode.CreateNew) : null;
        Guid name = link.Gather(ownName)[0];
        if (link.Process != 0)
        {
            memory = Open(name, bytes, FileMode.Open);
        }

        bool allHaveIt = !link.Gather(memory is null ? 0 : 1).Contains(0);
        if (link.Process == 0 && File.Exists(PathOf(name)))
        {
            File.Delete(PathOf(name));
        }

        if (allHaveIt)
        {
            return memory;
        }

        memory?.Dispose();
        return null;
    }

    public void Dispose() => view.Dispose();

    private static string PathOf(Guid name) => $"/dev/shm/spikenet-{name:N}";

    private static NodeMemory? Open(Guid name, long bytes, FileMode mode)
    {
        if (!OperatingSystem.IsLinux() || Environment.GetEnvironmentVariable(Variable) == "0")
        {
            return null;
        }

        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.ReadWrite,
            UnixCreateMode = mode == FileMode.CreateNew ? UnixFileMode.UserRead | UnixFileMode.UserWrite : null,
        };
        try
        {
            using var file = new FileStream(PathOf(name), options);
            if (mode == FileMode.CreateNew)
            {
                // A full file system must show here, and not as a fault when a page is first touched.
                file.Write(new byte[bytes]);
                file.Flush();
            }

            return file.Length == bytes ? new(file) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

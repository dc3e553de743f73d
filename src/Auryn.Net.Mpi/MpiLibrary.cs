using System.Runtime.InteropServices;
using System.Text;

namespace Auryn.Net.Mpi;

/// <summary>A loaded MPI library, and the calls that take no handle and so are the same in every family.</summary>
internal sealed unsafe class MpiLibrary
{
    // MPI_MAX_PROCESSOR_NAME and MPI_MAX_LIBRARY_VERSION_STRING, each the largest of any family.
    private const int LongestProcessorName = 256;
    private const int LongestVersion = 8192;

    private MpiLibrary(nint handle, MpiFamily family, string name)
    {
        Handle = handle;
        Family = family;
        Path = Posix.FileOf(Export("MPI_Init")) ?? name;
    }

    public nint Handle { get; }

    public MpiFamily Family { get; }

    public string Path { get; }

    public string Description => $"{Version()} ({Path})";

    /// <summary>Whether MPI_Init was ever called in this process.</summary>
    public bool WasInitialised
    {
        get
        {
            int flag;
            ((delegate* unmanaged<int*, int>)Export("MPI_Initialized"))(&flag);
            return flag != 0;
        }
    }

    /// <summary>
    /// Loads a library, by path or by a name for the system's loader, and tells its family from its exports.
    /// </summary>
    public static MpiLibrary Load(string name)
    {
        nint handle;
        try
        {
            using var handlers = new SavedSignalHandlers();
            handle = NativeLibrary.Load(name);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            // The runtime's advice on debugging comes first, and the loader's reason last.
            throw new InputException($"Could not load '{name}': {error.Message.TrimEnd().Split('\n')[^1]}", error);
        }

        bool Exports(string symbol) => NativeLibrary.TryGetExport(handle, symbol, out _);
        if (!Exports("MPI_Init"))
        {
            throw new InputException($"'{name}' is no MPI library: it has no MPI_Init.");
        }

        if (Exports("ompi_mpi_comm_world"))
        {
            return new(handle, MpiFamily.OpenMpi, name);
        }

        // MPICH's mpi.h defines MPI_DUP_FN as MPIR_Dup_fn, so every library with its interface has that.
        if (Exports("MPIR_Dup_fn") || OperatingSystem.IsWindows())
        {
            return new(handle, MpiFamily.Mpich, name);
        }

        throw new InputException($"'{name}' has the binary interface of neither Open MPI nor MPICH.");
    }

    public nint Export(string symbol) => NativeLibrary.GetExport(Handle, symbol);

    /// <summary>This machine's name, padded with zeros to one length on all ranks.</summary>
    public int[] ProcessorName()
    {
        int[] name = new int[LongestProcessorName / sizeof(int)];
        int length;
        fixed (int* text = name)
        {
            ((delegate* unmanaged<int*, int*, int>)Export("MPI_Get_processor_name"))(text, &length);
        }

        return name;
    }

    // The standard allows this call before MPI_Init. Build details follow the first line or comma.
    private string Version()
    {
        if (!NativeLibrary.TryGetExport(Handle, "MPI_Get_library_version", out nint getVersion))
        {
            return "MPI before 3.0";
        }

        byte[] buffer = new byte[LongestVersion];
        int length;
        fixed (byte* text = buffer)
        {
            ((delegate* unmanaged<byte*, int*, int>)getVersion)(text, &length);
        }

        string whole = Encoding.UTF8.GetString(buffer, 0, length);
        string first = whole.Split('\n', ',', '\0')[0].Replace("Version:", "", StringComparison.Ordinal);
        return string.Join(' ', first.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries));
    }
}

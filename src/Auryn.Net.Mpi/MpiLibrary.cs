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

        // This comes first, since such a library may rest on one of the others, whose exports then show through.
        if (HasStandardInterface(handle, name))
        {
            return new(handle, MpiFamily.Standard, name);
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

        throw new InputException($"'{name}' has the binary interface of none of Open MPI, MPICH and MPI 5.");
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

    /// <summary>Refuses a draft or a later version of the standard ABI, whose constants may be others.</summary>
    private static bool HasStandardInterface(nint handle, string name)
    {
        // A library of MPI 5 with its maker's own interface answers -1.
        int abi = MajorVersion(handle, "MPI_Abi_get_version");
        if (abi == 1 && MajorVersion(handle, "MPI_Get_version") >= 5)
        {
            return true;
        }

        string file = System.IO.Path.GetFileName(Posix.FileOf(NativeLibrary.GetExport(handle, "MPI_Init")) ?? name);
        if (abi < 0 && !file.StartsWith("libmpi_abi", StringComparison.Ordinal))
        {
            return false;
        }

        string version = abi > 1 ? $"version {abi}" : "a draft";
        throw new InputException(
            $"'{name}' has {version} of MPI's standard ABI (libmpi_abi), but SpikeNet knows only version 1, of MPI 5. "
                + "Use that MPI's own libmpi."
        );
    }

    /// <summary>The answer to a query that is allowed before MPI_Init, or -1 if the library lacks it.</summary>
    private static int MajorVersion(nint handle, string query)
    {
        int major = -1;
        int minor;
        if (NativeLibrary.TryGetExport(handle, query, out nint call))
        {
            ((delegate* unmanaged<int*, int*, int>)call)(&major, &minor);
        }

        return major;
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

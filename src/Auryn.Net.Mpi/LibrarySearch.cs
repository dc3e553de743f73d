namespace Auryn.Net.Mpi;

/// <summary>Finds the MPI libraries of this machine.</summary>
internal static class LibrarySearch
{
    public const string Variable = "SPIKENET_MPI_LIBRARY";

    private static string? Chosen => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? path : null;

    /// <summary>The library that the user named, or else the first that suits the launcher.</summary>
    public static MpiLibrary For(MpiLauncher launcher)
    {
        if (Chosen is { } path)
        {
            return LoadChosen(path);
        }

        MpiFamily other = launcher.Family == MpiFamily.Mpich ? MpiFamily.OpenMpi : MpiFamily.Mpich;
        string[] names = launcher.ServesAnyFamily
            ? [.. Names(launcher.Family), .. Names(other), .. Names(MpiFamily.Standard)]
            : [.. Names(launcher.Family), .. Names(MpiFamily.Standard)];
        bool Suits(MpiLibrary library) =>
            launcher.ServesAnyFamily || library.Family == launcher.Family || library.Family == MpiFamily.Standard;
        List<string> faults = [];
        MpiLibrary? found = Load(names, faults).FirstOrDefault(Suits);
        if (found is null)
        {
            string advice =
                $"The {launcher.Name} launcher started this process, but no MPI library for it was found "
                + $"(tried {string.Join(", ", names)}). "
                + $"Load your cluster's MPI module, or set {Variable} to the library's path.";
            throw new InputException(string.Join(' ', [advice, .. faults]));
        }

        return found;
    }

    /// <summary>A line for each library, and for each file that should have been one. None is initialised.</summary>
    public static IReadOnlyList<string> Describe()
    {
        List<string> lines = [];
        List<string> faults = [];
        if (Chosen is { } path)
        {
            try
            {
                lines.Add($"{Variable}: {LoadChosen(path).Description}");
            }
            catch (InputException error)
            {
                lines.Add(error.Message);
            }
        }

        IEnumerable<MpiLibrary> found = Load([.. Enum.GetValues<MpiFamily>().SelectMany(Names)], faults);
        lines.AddRange(found.DistinctBy(library => library.Handle).Select(library => library.Description));
        return [.. lines, .. faults];
    }

    private static MpiLibrary LoadChosen(string path)
    {
        try
        {
            return MpiLibrary.Load(path);
        }
        catch (InputException error)
        {
            throw new InputException($"{Variable}: {error.Message}", error);
        }
    }

    // Only versioned names: libmpi.so comes with development packages, and may be either family.
    private static string[] Names(MpiFamily family) =>
        family switch
        {
            MpiFamily.Mpich when OperatingSystem.IsWindows() => ["msmpi.dll"],
            _ when OperatingSystem.IsWindows() => [],
            MpiFamily.Mpich when OperatingSystem.IsMacOS() => ["libmpi.12.dylib"],
            MpiFamily.OpenMpi when OperatingSystem.IsMacOS() => ["libmpi.40.dylib"],
            MpiFamily.Standard when OperatingSystem.IsMacOS() => ["libmpi_abi.1.dylib", "libmpi_abi.0.dylib"],
            MpiFamily.Standard => ["libmpi_abi.so.1", "libmpi_abi.so.0"],
            MpiFamily.Mpich => ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi_gnu.so.12"],
            _ => ["libmpi.so.40"],
        };

    /// <summary>Loads one by one, on demand. A loaded module's folder beats the system's, whatever the name.</summary>
    private static IEnumerable<MpiLibrary> Load(string[] names, List<string> faults)
    {
        string searchPath = Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "";
        string[] folders = searchPath.Split(':', StringSplitOptions.RemoveEmptyEntries);
        IEnumerable<string> paths = folders.SelectMany(folder => names.Select(name => Path.Combine(folder, name)));
        string[] files = [.. paths.Where(File.Exists).Distinct()];
        foreach (string candidate in files.Concat(names))
        {
            MpiLibrary? library = null;
            try
            {
                library = MpiLibrary.Load(candidate);
            }
            catch (InputException error)
            {
                // Most names are simply absent, but a file that is there and fails deserves a word.
                if (files.Contains(candidate))
                {
                    faults.Add(error.Message);
                }
            }

            if (library is not null)
            {
                yield return library;
            }
        }
    }
}

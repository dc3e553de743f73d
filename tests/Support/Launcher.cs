using System.Globalization;

namespace SpikeNet.Tests;

/// <summary>Starts a program on several ranks. A missing MPI fails the test.</summary>
internal static class Launcher
{
    /// <summary>The kinds are "mpich", "openmpi" and "threads", which appends <c>--threads N</c>.</summary>
    public static Command Command(string kind, int ranks, string program, params string[] arguments)
    {
        string count = ranks.ToString(CultureInfo.InvariantCulture);
        return kind switch
        {
            "threads" => new(program, [.. arguments, "--threads", count]),
            "mpich" when ranks > 2 => throw new ArgumentOutOfRangeException(
                nameof(ranks),
                "MPICH spins when ranks outnumber cores; use Open MPI or threads."
            ),
            "mpich" => new(Find("mpiexec.mpich", "mpich"), ["-n", count, program, .. arguments]),

            // Tests run side by side, so no job may claim the first cores or spin on them.
            "openmpi" => new(
                Find("mpiexec.openmpi", "openmpi-bin"),
                ["--oversubscribe", "--bind-to", "none", "-n", count, program, .. arguments]
            )
            {
                Environment =
                {
                    ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
                    ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
                    ["OMPI_MCA_mpi_yield_when_idle"] = "1",
                },
            },
            _ => throw new ArgumentException($"There is no launcher '{kind}'.", nameof(kind)),
        };
    }

    private static string Find(string launcher, string package) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, launcher))
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException(
            $"These tests need {launcher}. Install it with 'apt-get install {package}'."
        );
}

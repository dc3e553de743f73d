namespace SpikeNet.Tests;

/// <summary>Starts the MpiProbe program and reads its lines.</summary>
internal static class Probe
{
    public static Command Plain(params string[] arguments) => new(Repository.Tool("MpiProbe"), arguments);

    public static Command Under(string kind, int ranks, params string[] arguments)
    {
        Command command = Launcher.Command(kind, ranks, Repository.Tool("MpiProbe"), arguments);

        // Open MPI would pause for a second or two after each job that fails.
        command.Environment["OMPI_MCA_odls_base_sigkill_timeout"] = "0";

        // The runtime sends escape codes only to a terminal type that it knows.
        command.Environment["TERM"] = "xterm";
        return command;
    }

    public static string[] Lines(string text, string start) =>
        [
            .. text.Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.StartsWith(start, StringComparison.Ordinal))
                .Order(StringComparer.Ordinal),
        ];
}

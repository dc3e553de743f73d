namespace SpikeNet.Tools;

/// <summary>
/// The runtime makes two pipes and a socket in the temporary folder for debuggers, and a killed process leaves them
/// there. Only the environment can keep it from making them, so they are removed as soon as the command starts.
/// </summary>
internal static class DiagnosticPipes
{
    public static void Remove()
    {
        if (!OperatingSystem.IsLinux() || Environment.GetEnvironmentVariable("DOTNET_EnableDiagnostics") is not null)
        {
            return;
        }

        try
        {
            string process = $"{Environment.ProcessId}-{StartTime()}";
            File.Delete(Path.Combine(Path.GetTempPath(), $"clr-debug-pipe-{process}-in"));
            File.Delete(Path.Combine(Path.GetTempPath(), $"clr-debug-pipe-{process}-out"));
            File.Delete(Path.Combine(Path.GetTempPath(), $"dotnet-diagnostic-{process}-socket"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Without /proc or a folder to write to, there is nothing that could be removed.
        }
    }

    /// <summary>Field 22 of the process's status. Field 2 is its name in brackets, which may hold spaces.</summary>
    private static string StartTime()
    {
        string status = File.ReadAllText("/proc/self/stat");
        string[] fromThirdField = status[(status.LastIndexOf(')') + 2)..].Split(' ');
        return fromThirdField[22 - 3];
    }
}

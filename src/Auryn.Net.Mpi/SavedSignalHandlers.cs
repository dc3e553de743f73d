namespace Auryn.Net.Mpi;

/// <summary>
/// Puts the runtime's signal handlers back when disposed. UCX and PSM install their own as they load, and
/// then a NullReferenceException or DivideByZeroException, which begins as a signal, kills the process.
/// </summary>
internal sealed class SavedSignalHandlers : IDisposable
{
    // Room for any system's struct sigaction, which is only kept and handed back.
    private const int ActionBytes = 256;

    private static readonly int BusError = OperatingSystem.IsLinux() ? 7 : 10;

    // SIGHUP, SIGINT, SIGILL, SIGABRT, SIGBUS, SIGFPE, SIGSEGV and SIGTERM.
    private readonly int[] signals = OperatingSystem.IsWindows() ? [] : [1, 2, 4, 6, BusError, 8, 11, 15];
    private readonly byte[] actions;

    public SavedSignalHandlers()
    {
        actions = new byte[signals.Length * ActionBytes];
        for (int i = 0; i < signals.Length; i++)
        {
            Posix.SignalAction(signals[i], [], actions.AsSpan(i * ActionBytes));
        }
    }

    public void Dispose()
    {
        for (int i = 0; i < signals.Length; i++)
        {
            Posix.SignalAction(signals[i], actions.AsSpan(i * ActionBytes), []);
        }
    }
}

using System.Runtime.InteropServices;

namespace SpikeNet.Cli;

/// <summary>
/// Turns SIGTERM, SIGINT and SIGUSR1 into a request to stop. A later, second Ctrl-C ends the process at once.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    private const int MillisecondsForOneInterrupt = 1000;
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public StopSignals()
    {
        List<PosixSignal> signals = [PosixSignal.SIGTERM, PosixSignal.SIGINT];
        if (!OperatingSystem.IsWindows())
        {
            signals.Add(UserSignal);
        }

        registrations = [.. signals.Select(signal => PosixSignalRegistration.Create(signal, Handle))];
    }

    public CancellationToken Token => stop.Token;

    private static PosixSignal UserSignal => (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        stop.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstSignal, Environment.TickCount64, 0);
        signal.Cancel =
            signal.Signal != PosixSignal.SIGINT || Environment.TickCount64 - firstSignal < MillisecondsForOneInterrupt;
        stop.Cancel();
    }
}

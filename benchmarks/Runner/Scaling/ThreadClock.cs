using System.Runtime.InteropServices;

namespace SpikeNet.Benchmarks;

/// <summary>The processor time of the calling thread, on Linux. Waiting for a core does not count.</summary>
internal static partial class ThreadClock
{
    private const int ThreadCpuTime = 3;

    public static double Seconds()
    {
        _ = GetTime(ThreadCpuTime, out Time time);
        return time.Seconds + (time.Nanoseconds * 1e-9);
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out Time time);

    private readonly record struct Time(long Seconds, long Nanoseconds);
}

using System.Diagnostics;
using Auryn.Net;
using Auryn.Net.Mpi;

namespace SpikeNet.Cli;

/// <summary>A bar on a terminal; in a batch log, plain lines that come ever more rarely.</summary>
internal sealed class ProgressDisplay(TextWriter errors, double duration) : IDisposable
{
    private const int BarLength = 30;
    private const double FirstLineSeconds = 10;
    private const double LongestSilenceSeconds = 1800;

    // A launcher may give a rank a pseudo-terminal although the job's output goes to a file.
    private readonly bool drawsBar = StandardStreams.ErrorsGoToTerminal() && MpiLauncher.Detect() is null;
    private long began;
    private double start;
    private double nextLine = FirstLineSeconds;
    private int drawn;

    public void Start(double time)
    {
        start = time;
        began = Stopwatch.GetTimestamp();
    }

    public void Show(double time)
    {
        double elapsed = Stopwatch.GetElapsedTime(began).TotalSeconds;
        if (!drawsBar && elapsed < nextLine)
        {
            return;
        }

        double done = (time - start) / (duration - start);
        int left = (int)Math.Min(elapsed * (1 - done) / done, 1e9);
        string clock = $"{left / 3600}:{left / 60 % 60:00}:{left % 60:00}";
        string text = $"{time:F2} of {duration} s ({done * 100:F0}%), {clock} left";
        if (drawsBar)
        {
            text = $"[{new string('#', (int)(done * BarLength)), -BarLength}] {text}";
            errors.Write($"\r{text.PadRight(drawn)}");
            drawn = Math.Max(drawn, text.Length);
        }
        else
        {
            errors.WriteLine(text);
            nextLine = elapsed + Math.Min(elapsed, LongestSilenceSeconds);
        }
    }

    /// <summary>Clears the bar.</summary>
    public void Dispose()
    {
        errors.Write(drawn > 0 ? $"\r{new string(' ', drawn)}\r" : "");
        drawn = 0;
    }
}

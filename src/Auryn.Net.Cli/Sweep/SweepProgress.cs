using System.Diagnostics;
using Auryn.Net;
using Auryn.Net.Mpi;

namespace SpikeNet.Cli.Sweep;

/// <summary>Tells how many runs have ended, and each distinct warning once. Any thread may call it.</summary>
internal sealed class SweepProgress(TextWriter errors, int runs, bool showsCount)
{
    private const int MostWarnings = 20;

    private readonly bool rewritesLine = StandardStreams.ErrorsGoToTerminal() && MpiLauncher.Detect() is null;
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly HashSet<string> warned = [];
    private readonly Lock writing = new();
    private int ended;
    private double nextLine;
    private int drawn;

    public void RunEnded(string folder, string warnings, int takenElsewhere)
    {
        lock (writing)
        {
            ended++;
            foreach (string warning in warnings.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            {
                if (warned.Count < MostWarnings && warned.Add(warning))
                {
                    Clear();
                    errors.WriteLine($"{warning} (first in {folder})");
                }
            }

            Show(ended + takenElsewhere);
        }
    }

    public void Clear()
    {
        errors.Write(drawn > 0 ? $"\r{new string(' ', drawn)}\r" : "");
        drawn = 0;
    }

    /// <summary>In a batch log, the lines come ever more rarely.</summary>
    private void Show(int count)
    {
        double elapsed = Stopwatch.GetElapsedTime(began).TotalSeconds;
        if (!showsCount || (elapsed < nextLine && count < runs))
        {
            return;
        }

        int left = (int)Math.Min(elapsed * (runs - count) / count, 1e9);
        string text =
            $"{count} of {runs} runs ({100L * count / runs}%), {left / 3600}:{left / 60 % 60:00}:{left % 60:00} left";
        if (rewritesLine)
        {
            errors.Write($"\r{text.PadRight(drawn)}");
            drawn = Math.Max(drawn, text.Length);
            nextLine = elapsed + 0.1;
        }
        else
        {
            errors.WriteLine(text);
            nextLine = elapsed + Math.Clamp(elapsed / 2, 1, 600);
        }
    }
}

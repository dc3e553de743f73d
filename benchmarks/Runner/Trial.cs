using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SpikeNet.Benchmarks;

/// <summary>One run of a simulator as a process of its own, in a scratch folder.</summary>
/// <param name="Wall">The seconds from start to exit.</param>
/// <param name="Loop">The seconds in the step loop, as the simulator reports them.</param>
/// <param name="PeakBytes">The peak memory of its largest process.</param>
/// <param name="RecordedSpikes">The spikes in its spk files.</param>
/// <param name="Record">Its run.json, if it wrote one.</param>
internal sealed partial record Trial(
    double Wall,
    double Loop,
    double PeakBytes,
    long RecordedSpikes,
    JsonElement? Record
)
{
    private const string GnuTime = "/usr/bin/time";

    public static string Networks => Path.Combine(AppContext.BaseDirectory, "networks");

    /// <summary>Runs a shell command, in which {out} stands for the folder.</summary>
    public static Trial Run(string command)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("spikenet-benchmark-");
        try
        {
            string peak = Path.Combine(folder.FullName, "peak");
            string record = Path.Combine(folder.FullName, "run.json");
            string[] shell =
            [
                "/bin/sh",
                "-c",
                command.Replace("{out}", Quote(folder.FullName), StringComparison.Ordinal),
            ];
            string[] words = File.Exists(GnuTime) ? [GnuTime, "-f", "%M", "-o", peak, .. shell] : shell;
            var clock = Stopwatch.StartNew();
            using Process process = Process.Start(
                new ProcessStartInfo(words[0], words[1..])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            double wall = clock.Elapsed.TotalSeconds;
            if (process.ExitCode != 0)
            {
                throw new InvalidOperationException(
                    $"'{command}' ended with status {process.ExitCode}: {errors.Result}"
                );
            }

            JsonElement? json = File.Exists(record) ? JsonElement.Parse(File.ReadAllText(record)) : null;
            Match printed = RunSeconds().Match(output);
            double printedLoop = printed.Success ? Number(printed.Groups[1].Value) : double.NaN;
            double loop = json?.GetProperty("run_seconds").GetDouble() ?? printedLoop;
            double peakBytes = File.Exists(peak) ? Number(File.ReadAllText(peak)) * 1024 : double.NaN;
            long spikes = folder.GetFiles("*.spk").Sum(file => Math.Max(0, (file.Length / 8) - 1));
            return new(wall, loop, peakBytes, spikes, json);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Takes the commands in turn, again and again, so that a noisy minute hits them all.</summary>
    public static Trial[][] Alternate(int repeats, params IEnumerable<string> commands)
    {
        Trial[][] rounds = [.. Enumerable.Range(0, repeats).Select(_ => commands.Select(Run).ToArray())];
        return [.. commands.Select((_, command) => rounds.Select(round => round[command]).ToArray())];
    }

    public static double Median(IEnumerable<Trial> trials, Func<Trial, double> measure)
    {
        double[] sorted = [.. trials.Select(measure).Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"run_seconds (\S+)")]
    private static partial Regex RunSeconds();
}

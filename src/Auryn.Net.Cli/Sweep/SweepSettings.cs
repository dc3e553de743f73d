namespace SpikeNet.Cli.Sweep;

/// <summary>What <c>spikenet sweep</c> was asked to do.</summary>
/// <param name="Plan">The runs.</param>
/// <param name="Common">What all runs share. Its output folder is the sweep's.</param>
/// <param name="Jobs">How many runs a process takes at once, if that was said.</param>
internal sealed record SweepSettings(SweepPlan Plan, RunSettings Common, int? Jobs)
{
    public string Folder => Common.Output;

    public RunSettings OfRun(int run)
    {
        string[] overrides = [.. Plan.Settings, .. Plan.VariedSettingsOf(run)];
        string output = Path.Combine(Folder, Plan.FolderOf(run));
        List<string> arguments =
        [
            "run",
            Common.Model,
            "--out",
            output,
            .. overrides.SelectMany(setting => new[] { "--set", setting }),
        ];
        arguments.AddRange(Common.Resume is { } checkpoint ? ["--resume", checkpoint] : []);
        arguments.AddRange(Common.NewParameters ? ["--new-parameters"] : []);
        return Common with
        {
            Overrides = overrides,
            Output = output,
            Arguments = [.. arguments],
            Verbosity = Microsoft.Extensions.Logging.LogLevel.Warning,
        };
    }
}

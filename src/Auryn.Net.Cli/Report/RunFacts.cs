namespace SpikeNet.Cli.Report;

/// <summary>The heading and the tables that run.json alone fills.</summary>
internal static class RunFacts
{
    public static Html Heading(FinishedRun run)
    {
        Html[] tiles =
        [
            Tile($"{run.Groups.Sum(group => (double)group.Size):N0}", "neurons"),
            Tile($"{run.Ranks.Sum(rank => (double)rank.Synapses):N0}", "synapses"),
            Tile($"{Html.Rounded(run.SimulatedSeconds)} s", $"simulated{SinceResume(run)}"),
            Tile($"{Html.Rounded(run.BuildSeconds)} s", "to build"),
            Tile($"{Html.Rounded(run.RunSeconds)} s", "to run"),
            Tile($"{run.Ranks.Length}", run.Ranks.Length == 1 ? "rank" : "ranks"),
        ];
        Html setting = $"seed {run.Seed} · dt {1000 * run.Dt:g6} ms · {run.Device} · {run.Communicator}";
        Html resumed = run.StartSeconds > 0 ? Html.Of($"· resumed at {run.StartSeconds:g9} s") : Html.Empty;
        Html stopped = $"""<p class="note">The run stopped at {run.EndSeconds:g9} s: {run.Status}</p>""";
        return Html.Of(
            $"""
            <h1>{Path.GetFileName(run.Model)}</h1>
            <p class="aside">{setting} · SpikeNet {run.Version}
            {resumed}</p>
            {(run.Status == "done" ? Html.Empty : stopped)}
            <div class="tiles">{tiles}</div>
            """
        );
    }

    public static Html Tile(Html value, string label) => Html.Of($"<div><b>{value}</b>{label}</div>");

    public static Html Groups(FinishedRun run)
    {
        string since = SinceResume(run);
        var table = new HtmlTable(["group", "model"], ["neurons", $"spikes{since}", $"rate{since} (Hz)"]);
        foreach (GroupFacts group in run.Groups)
        {
            table.Add(group.Name, group.Model, group.Size, group.Spikes, group.Rate);
        }

        return table.ToHtml();
    }

    public static Html Phases(FinishedRun run)
    {
        const int MostGroups = 24;
        string[] groups = [.. run.Groups.Select(group => group.Name).Take(MostGroups)];
        var table = new HtmlTable(["phase", "time (s)"], [.. groups.Select(group => $"{group} (Hz)")]);
        foreach (PhaseFacts phase in run.Phases)
        {
            object? RateOf(string name) => Array.Find(phase.Groups, group => group.Name == name)?.Rate;
            string time = FormattableString.Invariant($"{phase.Start:g9} to {phase.Stop:g9}");
            table.Add([phase.Name, time, .. groups.Select(RateOf)]);
        }

        return table.ToHtml();
    }

    public static Html Files(FinishedRun run)
    {
        var table = new HtmlTable(["file", "kind", "source", "detail"], []);
        foreach (RecordedFile file in run.Files)
        {
            table.Add(file.PerRank ? $"{file.File} (per rank)" : file.File, file.Kind, file.Source, file.Detail);
        }

        return table.ToHtml();
    }

    // The recordings may reach further back than the counts of run.json.
    private static string SinceResume(FinishedRun run) =>
        run.StartSeconds > 0 ? FormattableString.Invariant($" since {run.StartSeconds:g9} s") : "";
}

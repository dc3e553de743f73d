namespace Auryn.Net;

/// <summary>From this step on, a pattern is shown; -1 is a pause.</summary>
internal readonly record struct PatternChange(long Step, int Pattern);

/// <summary>
/// What a <see cref="PatternSchedule"/> shows when. It follows from the clock alone, so a checkpoint keeps nothing.
/// </summary>
internal sealed class PatternTimetable
{
    public const int Pause = -1;

    /// <summary>How many presentations in a row may be drawn too short to be seen.</summary>
    private const int MostSkipped = 100_000;

    private static readonly PatternChange Never = new(long.MaxValue, Pause);

    private readonly PatternSchedule schedule;
    private readonly Network network;
    private readonly ulong key;
    private readonly long firstOnset;
    private readonly Func<long, long> onSteps;
    private readonly Func<long, long> offSteps;
    private readonly PatternChange[]? replayed;
    private IEnumerator<PatternChange> changes = null!;
    private PatternChange current;
    private PatternChange next;

    /// <param name="network">The network.</param>
    /// <param name="size">The size of the group.</param>
    /// <param name="schedule">What to show.</param>
    /// <param name="key">The key of the random order and durations.</param>
    /// <param name="origin">The step before which nothing is shown.</param>
    public PatternTimetable(Network network, int size, PatternSchedule schedule, ulong key, long origin = 0)
    {
        this.network = network;
        this.schedule = schedule;
        this.key = key;
        Patterns = network.ReadPatterns(schedule.File, size);
        if (Patterns.Length == 0)
        {
            throw new InputException(schedule.File, 0, "there is no pattern to present.");
        }

        firstOnset = Math.Max(origin, network.Steps(schedule.Start));
        onSteps = schedule.RandomOn is { } on ? Drawn(on, "on") : Fixed(network.AtLeastOneStep(schedule.On));
        offSteps = schedule.RandomOff is { } off ? Drawn(off, "off") : Fixed(network.Steps(schedule.Off));
        replayed = schedule.Schedule is { } file ? ReadReplay(file, origin) : null;
        if (schedule.Schedule is not null)
        {
            network.Shared.AddFile(schedule.Schedule);
        }

        Rewind();
    }

    public PatternMember[][] Patterns { get; }

    public bool IgnoresGamma => schedule.IgnoreGamma;

    /// <summary>What is shown when, in the form of parameters, for a checkpoint to compare.</summary>
    public string Description =>
        $"on = {Describe(onSteps, schedule.RandomOn)} steps, off = {Describe(offSteps, schedule.RandomOff)} steps, "
        + $"order = {(schedule.RandomOrder ? "random" : "sequential")}, file = {Path.GetFileName(schedule.File)}, "
        + $"start = {firstOnset} steps, ignore_gamma = {IgnoresGamma}, "
        + $"schedule = {Path.GetFileName(schedule.Schedule) ?? "none"}";

    /// <summary>The pattern, or <see cref="Pause"/>.</summary>
    public int ShownAt(long clock)
    {
        MoveTo(clock);
        return current.Pattern;
    }

    /// <summary>The first clock after this one, which may be -1, at which a pattern or a pause begins.</summary>
    [MethodImpl(AggressiveOptimization)]
    public long NextChange(long clock)
    {
        MoveTo(clock);
        return next.Step;
    }

    private static Func<long, long> Fixed(long steps) => _ => steps;

    /// <summary>A distribution is known by its first draws.</summary>
    private static string Describe(Func<long, long> steps, Initializer? distribution) =>
        distribution is null ? $"{steps(0)}" : $"{steps(0)} {steps(1)} {steps(2)} {steps(3)} ...";

    private Func<long, long> Drawn(Initializer seconds, string purpose)
    {
        const double Longest = 1e9;
        ulong ownKey = RandomSource.Key(key, purpose);
        return turn => network.Steps(Math.Clamp(seconds.Draw(ownKey, (ulong)turn), 0, Longest));
    }

    [MethodImpl(AggressiveInlining)]
    private void MoveTo(long clock)
    {
        if (clock < current.Step)
        {
            Rewind();
        }

        while (next.Step <= clock)
        {
            current = next;
            next = changes.MoveNext() ? changes.Current : Never;
        }
    }

    private void Rewind()
    {
        changes = (replayed ?? Generate()).GetEnumerator();
        current = new(long.MinValue, Pause);
        next = changes.MoveNext() ? changes.Current : Never;
    }

    private IEnumerable<PatternChange> Generate()
    {
        long onset = firstOnset;
        int skipped = 0;
        bool isShowing = false;
        for (long turn = 0; ; turn++)
        {
            long on = onSteps(turn);
            long off = offSteps(turn);
            skipped = on > 0 ? 0 : skipped + 1;
            if (skipped > MostSkipped)
            {
                throw new InputException("'on' hardly ever draws a time of one step or more.") { Parameter = "on" };
            }

            if (on > 0)
            {
                isShowing = true;
                yield return new(onset, PatternOf(turn));
            }

            if (off > 0 && isShowing)
            {
                isShowing = false;
                yield return new(onset + on, Pause);
            }

            onset += on + off;
        }
    }

    private int PatternOf(long turn) =>
        schedule.RandomOrder
            ? new RandomSource(key, (ulong)turn).NextInteger(Patterns.Length)
            : (int)(turn % Patterns.Length);

    private PatternChange[] ReadReplay(string file, long origin)
    {
        bool isOwnLog = schedule.Log is { } log && Path.GetFullPath(network.OutputPath(log)) == Path.GetFullPath(file);
        Check.That(!isOwnLog, $"The log would replace the schedule {file}. Give it another name or output folder.");
        List<PatternLogEntry> entries = PatternLog.Read(file, Patterns.Length);
        PatternChange[] listed =
        [
            .. entries.Select(entry => new PatternChange(network.Steps(entry.Time), entry.Pattern)),
        ];
        if (listed.All(change => change.Step < origin))
        {
            network.Log.Warn(
                $"{file}: the schedule lists no change from when it takes effect. Its times count from time 0."
            );
        }

        return listed;
    }
}

namespace Auryn.Net;

// What changes part-way through a run: phases, and the files of input groups.
public sealed partial class Simulation
{
    /// <summary>The phases that have taken a step, here or before the checkpoint that was resumed.</summary>
    public IReadOnlyList<PhaseSummary> Phases => Runner.Phases?.Summaries ?? [];

    /// <summary>Adds a phase, which lasts until the next one starts. Declare it before resuming.</summary>
    /// <param name="name">The name.</param>
    /// <param name="start">The time of its first step, in seconds.</param>
    /// <param name="begin">
    /// Called on every rank as that step is about to be taken, as if between two runs. It is called once: a checkpoint
    /// at the very start is from before the call, and one that is later holds its effects.
    /// </param>
    public void AddPhase(string name, double start, Action? begin = null)
    {
        long step = Idle().Steps(start);
        Runner.AddPhase(name, step);
        if (begin is not null)
        {
            Runner.Timeline.Add(new(step, begin, PhaseFact(name, step)));
        }
    }

    /// <summary>
    /// Gives a group of <see cref="AddStimulusGroup"/> another schedule, which begins with its first presentation. The
    /// log stays the group's. A checkpoint holds no input files, so repeat the call, with its time, before resuming.
    /// </summary>
    /// <param name="group">The group.</param>
    /// <param name="schedule">What to show. Its files are read now, and its times count from time 0.</param>
    /// <param name="from">When to change, in seconds. The default is now.</param>
    public void Present(NeuronGroup group, PatternSchedule schedule, double? from = null)
    {
        PatternPresenter presenter = Runner.PresenterOf(Own(group))
            ?? throw new InputException($"{group} presents no patterns.");
        long step = StepOrNow(from);
        ulong key = RandomSource.At(RandomSource.Key(group.Key, "later schedule"), (ulong)step);
        var timetable = new PatternTimetable(Network, group.Size, schedule, key, step);
        var model = new Poisson { Rate = schedule.Rate, Background = schedule.Background };
        Parameters.Validate(model);
        model.Prepare(new(Network.Dt));

        void Begin()
        {
            group.Replace(model);
            presenter.Begin(timetable);
        }

        var change = new TimedChange(step, Begin, InputFact(group, step, timetable.Description));
        MakeOrAdd(change with { Recall = () => presenter.Timetable = timetable }, from);
    }

    /// <summary>
    /// Gives a group of <c>AddFileInput</c> another file. A checkpoint holds no input files, so repeat the call,
    /// with its time, before resuming.
    /// </summary>
    /// <param name="group">The group.</param>
    /// <param name="file">The path. The file is read now, and its times count from time 0.</param>
    /// <param name="loop">Whether to start again in the step after the last spike.</param>
    /// <param name="period">The seconds after which to start again, in place of that.</param>
    /// <param name="from">When to change, in seconds. The default is now.</param>
    /// <param name="format">How to read the file of another program.</param>
    public void Replay(
        SpikingGroup group,
        string file,
        bool loop = false,
        double? period = null,
        double? from = null,
        SpikeFileOptions? format = null
    )
    {
        FileInputGroup input = Own(group) as FileInputGroup ?? throw new InputException($"{group} replays no file.");
        long step = StepOrNow(from);
        var tape = new SpikeTape(input, file, loop, period, format);
        tape.Load();
        input.Tapes.Add((tape, step));
        if (tape.EndsBefore(step))
        {
            input.Warn("file", $"all spikes of {file} lie before it takes effect. Its times count from time 0.");
        }

        void Begin() => input.Tape = tape;
        MakeOrAdd(new(step, Begin, InputFact(group, step, tape.Description)) { Recall = Begin }, from);
    }

    internal static (string Subject, string Fact) PhaseFact(string name, long step) =>
        ($"the changes of phase '{name}'", $"{ModelFacts.MadeAt}{step}");

    private static (string Subject, string Fact) InputFact(SpikingGroup group, long step, string input) =>
        ($"the input of {group} from step {step}", input);

    private long StepOrNow(double? from) => from is { } time ? Network.Steps(time, nameof(from)) : Network.Clock;

    private void MakeOrAdd(TimedChange change, double? from)
    {
        if (from is null)
        {
            Runner.Timeline.Make(change);
        }
        else
        {
            Runner.Timeline.Add(change);
        }
    }
}

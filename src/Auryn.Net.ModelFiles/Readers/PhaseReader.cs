namespace Auryn.Net.ModelFiles;

/// <summary>Reads each <c>[[phase]]</c>, and checks all that it sets before the first step.</summary>
internal sealed class PhaseReader(DeclaredModel model)
{
    /// <summary>Each part's model and <c>params</c> as the phases so far leave them.</summary>
    private readonly Dictionary<NetworkPart, object> models = [];
    private readonly Dictionary<NetworkPart, Section> inputs = [];

    public List<DeclaredPhase> ReadAll()
    {
        List<DeclaredPhase> phases = [];
        Value[] tables = [.. model.File.Root.Each("phase")];
        Array.ForEach(tables, phase => phase.Table.Allow("name", "start", "set"));
        foreach (Value phase in tables.OrderBy(phase => phase.Table.Required("start").Number))
        {
            phase.Blame(() => Read(phase.Table, phases));
        }

        return phases;
    }

    private void Read(Section phase, List<DeclaredPhase> phases)
    {
        string name = phase.Required("name").Text;
        double start = phase.Required("start").Number;
        model.Simulation.AddPhase(name, start);
        List<PartChange> changes = phase["set"] is { } set ? PhaseSettings.Read(model, set) : [];
        if (changes.Count == 0)
        {
            return;
        }

        foreach (PartChange change in changes)
        {
            change.Keys.Blame(() => Prepare(change, start));
        }

        long step = model.Simulation.Network.Steps(start);
        IEnumerable<string> spelt = changes.Select(change => change.ToString()).Order(StringComparer.OrdinalIgnoreCase);
        (string, string) declared = ($"{ModelFacts.Declared}phase '{name}'", string.Join(", ", spelt));
        void Begin() => changes.ForEach(change => change.Apply(model));
        var timed = new TimedChange(step, Begin, Simulation.PhaseFact(name, step), declared)
        {
            Verify = () => changes.ForEach(change => change.RequireSynapses()),
        };
        model.Simulation.Runner.Timeline.Add(timed);
        phases.Add(new(timed, changes));
    }

    private void Prepare(PartChange change, double start)
    {
        NetworkPart part = change.Part;
        change.Rehearse(model);
        if (change.Keys.Table["params"] is not null)
        {
            object changed = models.GetValueOrDefault(part, part.Model!).WithParameters(change.Keys.Table);
            object declared = part.Model!;
            part.Replace(changed);
            part.Replace(declared);
            models[part] = changed;
        }

        if (change.IsOfInputGroup)
        {
            ChangeInput(change, start);
        }
    }

    private void ChangeInput(PartChange change, double start)
    {
        Section earlier = inputs.GetValueOrDefault(change.Part) ?? change.Declaration.Required("params").Table;
        IEnumerable<Value> input = change.Keys.Table["input"]?.Table.Values ?? [];
        IEnumerable<Value> rates = change.Keys.Table["params"]?.Table.Values ?? [];
        var merged = new Section(change.Keys.Origin, "'params'");
        foreach (Value value in earlier.Values.Concat(input).Concat(rates))
        {
            merged.Set(value);
        }

        // An earlier phase's or the group's replay would otherwise hide the timing that this one asks for.
        bool setsTiming = input.Any(value => value.Key.ToLowerInvariant() is "on" or "off" or "order" or "start");
        if (setsTiming && change.Keys.Table["input"]!.Table["schedule"] is null)
        {
            merged.Remove("schedule");
        }

        inputs[change.Part] = merged;
        if (!input.Any())
        {
            return;
        }

        if (change.Part is NeuronGroup presenting)
        {
            model.Simulation.Present(presenting, ScheduleReader.Read(model, merged), start);
        }
        else
        {
            FileInputReader.Replay(model, merged, (SpikingGroup)change.Part, start);
        }
    }
}

/// <summary>A phase that sets something.</summary>
internal sealed record DeclaredPhase(TimedChange Timed, List<PartChange> Changes);

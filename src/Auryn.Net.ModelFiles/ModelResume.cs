namespace Auryn.Net.ModelFiles;

/// <summary>Resumes a model file, whose <c>learning</c> and past phases a checkpoint must agree with too.</summary>
internal static class ModelResume
{
    public static void Resume(DeclaredModel model, string checkpoint, bool newParameters)
    {
        Simulation simulation = model.Simulation;
        var wanted = simulation.Network.Connections.ToDictionary(
            connection => connection,
            connection => connection.Learning
        );
        simulation.Resume(checkpoint, newParameters, connection => EditIfPutOff(model, connection));
        IEnumerable<DeclaredPhase> past = model.Phases.Where(phase => simulation.Runner.Timeline.HasMade(phase.Timed));
        PartChange[] changes = [.. past.SelectMany(phase => phase.Changes)];
        foreach (PartChange change in changes.Where(change => change.Learning is not null))
        {
            wanted[(SparseConnection)change.Part] = change.Learning!.Value;
        }

        foreach ((SparseConnection connection, bool learns) in wanted.Where(entry => entry.Key.Learning != entry.Value))
        {
            if (!newParameters)
            {
                string stored = learns ? "off" : "on";
                string here = learns ? "on" : "off";
                throw ModelFacts.Differs(checkpoint, $"the learning of {connection}", stored, here, isParameter: true);
            }

            connection.Learning = learns;
        }

        if (newParameters)
        {
            KeepParametersOf(changes);
        }
    }

    /// <summary>A model declared for a resume has left out the edits, which only a new connection needs.</summary>
    private static void EditIfPutOff(DeclaredModel model, SparseConnection connection)
    {
        if (model.Resumes)
        {
            WeightEdits.Apply(model, model.SectionOf(connection), connection);
        }
    }

    /// <summary>A part with new parameters has got all its declared ones, even those that a phase had set.</summary>
    private static void KeepParametersOf(PartChange[] changes)
    {
        foreach (
            var ofPart in changes
                .Where(change => change.Keys.Table["params"] is not null)
                .GroupBy(change => change.Part)
        )
        {
            object present = ofPart.Key.Model!;
            object changed = ofPart.Aggregate(present, (model, change) => model.WithParameters(change.Keys.Table));
            if (Parameters.Describe(changed) != Parameters.Describe(present))
            {
                ofPart.Key.Replace(changed);
            }
        }
    }
}

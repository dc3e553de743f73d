namespace Auryn.Net;

/// <summary>A change that is made between two steps.</summary>
/// <param name="Step">The first step that it affects.</param>
/// <param name="Apply">Makes the change.</param>
/// <param name="Facts">What a checkpoint must agree on once it is made. The first names it.</param>
internal sealed record TimedChange(long Step, Action Apply, params (string Subject, string Fact)[] Facts)
{
    /// <summary>After a resume, makes again what no checkpoint holds of the change.</summary>
    public Action? Recall { get; init; }

    /// <summary>Throws if the change cannot be made to the network as it has been built.</summary>
    public Action? Verify { get; init; }
}

/// <summary>
/// The changes that a run makes on its way. Each is made only as its step is about to be taken, so a checkpoint at that
/// very time is from before it.
/// </summary>
internal sealed class Timeline(Network network)
{
    private readonly List<TimedChange> waiting = [];
    private readonly List<TimedChange> made = [];
    private readonly Queue<Action> verifications = [];

    public long NextStep => waiting.Count > 0 ? waiting[0].Step : long.MaxValue;

    /// <summary>The facts of the changes that have been made.</summary>
    public IEnumerable<(string Subject, string Fact)> Facts =>
        made.SelectMany(change => change.Facts).Reverse().DistinctBy(fact => fact.Subject).Reverse();

    public void Add(TimedChange change)
    {
        Check.That(
            change.Step >= network.Clock,
            $"The time of {change.Facts[0].Subject} has passed. Declare it before running or resuming."
        );
        waiting.Insert(waiting.FindLastIndex(other => other.Step <= change.Step) + 1, change);
        if (change.Verify is { } verify)
        {
            verifications.Enqueue(verify);
        }
    }

    public void Make(TimedChange change)
    {
        made.Add(change);
        change.Apply();
    }

    public bool HasMade(TimedChange change) => made.Contains(change);

    public void MakeDue()
    {
        while (NextStep <= network.Clock)
        {
            TimedChange due = waiting[0];
            waiting.RemoveAt(0);
            Make(due);
        }
    }

    public void Verify()
    {
        while (verifications.TryDequeue(out Action? verify))
        {
            verify();
        }
    }

    /// <summary>Counts the changes before a checkpoint as made, so that it compares their facts.</summary>
    public void SkipTo(long clock, Func<string, bool> checkpointKnows)
    {
        bool IsPast(TimedChange change) => change.Step < clock || checkpointKnows(change.Facts[0].Subject);
        made.AddRange(waiting.Where(IsPast));
        waiting.RemoveAll(IsPast);
    }

    public void Recall() => made.ForEach(change => change.Recall?.Invoke());
}

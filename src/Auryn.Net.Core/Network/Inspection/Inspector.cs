namespace Auryn.Net;

/// <summary>Looks for what can be simulated but is hardly meant, and warns of it. It changes nothing.</summary>
internal sealed class Inspector(Network network)
{
    private const int StepsPerLook = 128;

    /// <summary>A look at a device's state copies it, and a word with the other ranks waits for them.</summary>
    private const int StepsPerCostlyLook = 4096;

    private readonly WeightMistakes weights = new();
    private readonly Dictionary<NetworkPart, object?> inspectedModels = [];
    private StateWatch[] watches = [];
    private int watchedRevision = -1;
    private bool hasShared;

    public void BeforeRun()
    {
        InspectChangedParts();
        weights.Inspect(network.Connections);
        foreach (StateTable table in network.Tables)
        {
            Warn(table.Owner, StateMistakes.In(table));
        }

        Look(onDevicesToo: true);
    }

    [MethodImpl(AggressiveInlining)]
    public bool IsDueAfterWindow(long start) => start / StepsPerLook != network.Clock / StepsPerLook;

    /// <summary>Collective, when it is due.</summary>
    public void AfterWindow(long start) =>
        LookDuringRun(isCostlyLook: start / StepsPerCostlyLook != network.Clock / StepsPerCostlyLook);

    /// <summary>Collective.</summary>
    public void AfterRun()
    {
        Look(onDevicesToo: true);
        network.Warnings.Share(Collective.Statistics);
    }

    private static void Warn(NetworkPart part, IEnumerable<Finding> findings)
    {
        foreach ((string key, string text) in findings)
        {
            part.Warn(key, text);
        }
    }

    private void LookDuringRun(bool isCostlyLook)
    {
        InspectChangedParts();
        Look(isCostlyLook);
        if (isCostlyLook || !hasShared)
        {
            hasShared = true;
            network.Warnings.Share(Collective.Statistics);
        }
    }

    private void InspectChangedParts()
    {
        if (watchedRevision == network.Revision)
        {
            return;
        }

        watchedRevision = network.Revision;
        if (ParameterMistakes.OfStep(network.Dt) is { } step)
        {
            network.Warnings.Raise(null, step.Key, step.Text);
        }

        foreach (NetworkPart part in network.Parts)
        {
            if (!inspectedModels.TryGetValue(part, out object? model) || model != part.Model)
            {
                inspectedModels[part] = part.Model;
                Warn(part, ParameterMistakes.In(part));
            }
        }

        watches = [.. StateWatch.AllOf(network)];
    }

    [MethodImpl(AggressiveOptimization)]
    private void Look(bool onDevicesToo)
    {
        foreach (StateWatch watch in watches)
        {
            if (onDevicesToo || !watch.IsOnDevice)
            {
                watch.Look();
            }
        }
    }
}

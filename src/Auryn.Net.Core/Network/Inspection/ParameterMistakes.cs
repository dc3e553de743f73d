namespace Auryn.Net;

/// <summary>What is doubtful about a part's parameters.</summary>
internal static class ParameterMistakes
{
    private const double LongestStep = 0.01;

    /// <summary>Times that no one means to be a second or longer.</summary>
    private static readonly string[] ShortTimes =
    [
        "tau_mem",
        "tau_ampa",
        "tau_gaba",
        "tau_syn",
        "tau_thr",
        "refractory_period",
        "tau_pre",
        "tau_post",
        "tau_plus",
        "tau_minus",
    ];

    public static Finding? OfStep(double dt) =>
        dt >= LongestStep ? UnitMistakes.WithPrefix("dt", (float)dt, "seconds", -3) : null;

    /// <summary>A wrong unit has many consequences, so the model's own findings wait until it is mended.</summary>
    public static IEnumerable<Finding> In(NetworkPart part)
    {
        Finding[] units = [.. OfUnits(part).OfType<Finding>()];
        if (units.Length > 0)
        {
            return units;
        }

        return part switch
        {
            NeuronGroup group => group.Layout.Findings,
            SparseConnection connection =>
            [
                .. connection.Plasticity?.Layout.Findings ?? [],
                .. connection.Postsynaptic?.State.Layout.Findings ?? [],
            ],
            Stimulus stimulus => OfStimulus(stimulus).OfType<Finding>(),
            _ => [],
        };
    }

    private static IEnumerable<Finding?> OfUnits(NetworkPart part)
    {
        double dt = part.Network.Dt;
        if (part is SpikingGroup group)
        {
            yield return UnitMistakes.MissingPrefix("delay", (float)(group.DelaySteps * dt), "s");
        }

        if (part is SparseConnection connection)
        {
            int extraSteps = connection.DelaySteps - connection.Source.DelaySteps;
            yield return UnitMistakes.MissingPrefix("extra_delay", (float)(extraSteps * dt), "s");
        }

        foreach ((string name, string unit, float value) in Parameters.Of(part.Model))
        {
            if (unit != "s" || ShortTimes.Contains(name))
            {
                yield return UnitMistakes.MissingPrefix(name, value, unit);
            }
        }
    }

    private static IEnumerable<Finding?> OfStimulus(Stimulus stimulus)
    {
        if (stimulus.StartStep == stimulus.StopStep)
        {
            yield return new("stop", "start and stop round to the same step, so it never acts. Make stop later.");
        }

        var input = new TableVariable(stimulus.Target.State, stimulus.Variable);
        foreach ((string name, _, float value) in Parameters.Of(stimulus.Model).Where(given => given.Unit != "Hz"))
        {
            yield return UnitMistakes.TinyInput(name, value, input);
            yield return UnitMistakes.NegativeConductance(name, value, input, "To inhibit, add to g_gaba.");
        }
    }
}

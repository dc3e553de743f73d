using System.Reflection;

namespace Auryn.Net;

/// <summary>When a rule acts in a step, named as its methods. The values key its random numbers.</summary>
internal enum RuleEvent
{
    Gain,
    Arrival,
    Transmit,
    PostSpike,
    AfterArrival,
    AfterPostSpike,
    Step,
    OnInterval,
}

/// <summary>What one method of a rule reads and writes, as a bit per index. Engines do no more than that.</summary>
internal sealed class RuleUse
{
    public uint States { get; set; }

    public uint WrittenStates { get; set; }

    public uint Pre { get; set; }

    public uint Post { get; set; }

    public uint Signals { get; set; }

    public bool DrawsRandomNumbers { get; set; }

    public bool ReadsIds { get; set; }

    /// <summary>Rehearses each method that a prepared rule implements.</summary>
    public static Dictionary<RuleEvent, RuleUse> Of(ILearningRule rule, RuleLayout layout)
    {
        Dictionary<RuleEvent, RuleUse> uses = [];
        foreach (RuleEvent moment in Enum.GetValues<RuleEvent>().Where(moment => Implements(rule, moment)))
        {
            uses[moment] = new();
            new RuleRehearsal(rule, layout, moment, uses[moment]).Run();
        }

        return uses;
    }

    private static bool Implements(ILearningRule rule, RuleEvent moment)
    {
        if (moment is RuleEvent.Arrival or RuleEvent.PostSpike)
        {
            return true;
        }

        if (rule is not IExtendedRule)
        {
            return false;
        }

        InterfaceMapping map = rule.GetType().GetInterfaceMap(typeof(IExtendedRule));
        int index = Array.FindIndex(map.InterfaceMethods, method => method.Name == moment.ToString());
        return map.TargetMethods[index].DeclaringType != typeof(IExtendedRule);
    }
}

namespace Auryn.Net;

/// <summary>The random numbers of a rule: a hash of the connection, the event, the step and global ids.</summary>
internal static class RuleNoise
{
    /// <summary>Transmitting draws the same numbers whether the connection learns or not.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ulong KeyOf(ulong ruleKey, RuleEvent moment, long step)
    {
        ulong stream = (ulong)(moment == RuleEvent.Transmit ? RuleEvent.Arrival : moment);
        return RandomSource.At(ruleKey + stream, (ulong)step);
    }

    /// <summary>To be drawn with the ids of the targets.</summary>
    [MethodImpl(AggressiveInlining)]
    public static StepNoise OfSynapses(ulong key, int sourceId) => new(key, sourceId);

    /// <summary>To be drawn with the ids of the neurons.</summary>
    [MethodImpl(AggressiveInlining)]
    public static StepNoise OfNeurons(ulong key) => new(key, 0);
}

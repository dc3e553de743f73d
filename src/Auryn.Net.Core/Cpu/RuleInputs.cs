namespace Auryn.Net;

/// <summary>Where a rule finds its states, traces and signals in the current event.</summary>
internal unsafe struct RuleInputs
{
    public float* Signals;
    public int* TargetIds;
    public ulong NoiseKey;
    public int SourceCount;

    /// <summary>That of the spike whose row is being updated.</summary>
    public float Gain;
    public fixed long States[RuleLayout.Most];
    public TraceInputs Pre;
    public TraceInputs Post;

    /// <summary>The id of a row's source. With several delays, a source has a row for each.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly int SourceOf(nint row) => (int)row % SourceCount;

    public struct TraceInputs
    {
        public fixed long Values[RuleLayout.Most];
        public fixed float Scales[RuleLayout.Most];
        public fixed float Jumps[RuleLayout.Most];

        /// <summary>The traces of the row or column that is being updated.</summary>
        public fixed float OfSpike[RuleLayout.Most];

        /// <summary>That row or column.</summary>
        public int Selected;

        public void Locate(Trace[] traces)
        {
            for (int trace = 0; trace < traces.Length; trace++)
            {
                Values[trace] = (long)traces[trace].Values.Pointer;
            }
        }

        [MethodImpl(AggressiveInlining)]
        public void Read(Trace[] traces, long step)
        {
            for (int trace = 0; trace < traces.Length; trace++)
            {
                Scales[trace] = traces[trace].Scale(step);
                Jumps[trace] = traces[trace].Jump(step);
            }
        }

        [MethodImpl(AggressiveInlining)]
        public void Select(int neuron, int traces)
        {
            Selected = neuron;
            for (int trace = 0; trace < traces; trace++)
            {
                OfSpike[trace] = ((float*)Values[trace])[neuron] * Scales[trace];
            }
        }
    }
}

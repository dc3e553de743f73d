namespace Auryn.Net;

/// <summary>How <c>g_nmda</c> follows <c>g_ampa</c>.</summary>
/// <param name="Rise">The part of <c>g_ampa</c> that a step adds.</param>
/// <param name="Rate">The decay per step, before rounding.</param>
internal readonly record struct NmdaFilter(float Rise, double Rate)
{
    public static NmdaFilter Exponential(ModelLayout layout, float tauNmda)
    {
        double rate = layout.Dt / Check.Positive(tauNmda);
        double decay = PortableMath.Exp(-rate);

        // Auryn's bits come from the rounded factor, which may be too coarse.
        bool isCoarse = DecayCorrection.For((float)decay, 1, rate).IsNeeded;
        return new(isCoarse ? (float)(1 - decay) : 1 - (float)decay, rate);
    }

    public static NmdaFilter Euler(ModelLayout layout, float tauNmda)
    {
        double rise = layout.Dt / Check.Positive(tauNmda);
        layout.WarnOfLongStep(rise, "tau_nmda");
        return new((float)rise, rise < 1 ? -PortableMath.LogOfComplement(rise) : double.PositiveInfinity);
    }
}

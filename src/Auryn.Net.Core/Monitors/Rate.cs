namespace Auryn.Net;

/// <summary>The mean rate of some neurons over some steps, in Hz.</summary>
internal static class Rate
{
    public static float Of(long spikes, int neurons, long steps, double dt) =>
        neurons == 0 ? 0 : (float)(spikes / (neurons * (steps * dt)));
}

using System.Globalization;

namespace Auryn.Net;

/// <summary>Rounds the delays of single synapses, which come as floats, to steps.</summary>
internal sealed class DelayRounding(double dt)
{
    /// <summary>A half rounds up, even where its float falls just short of it.</summary>
    private readonly double stepsPerSecond = (1 + 1e-7) / dt;

    [MethodImpl(AggressiveOptimization)]
    public void ToSteps(int pre, ReadOnlySpan<int> posts, ReadOnlySpan<float> seconds, Span<int> steps)
    {
        for (int at = 0; at < seconds.Length; at++)
        {
            double raised = (seconds[at] * stepsPerSecond) + 0.5;
            if (!(raised >= 1 && raised < DelayIndex.LongestDelay + 1))
            {
                throw OutOfRange(pre, posts[at], seconds[at]);
            }

            steps[at] = double.ConvertToIntegerNative<int>(raised);
        }
    }

    private InputException OutOfRange(int pre, int post, float seconds)
    {
        FormattableString advice =
            $"Delays that differ can be up to {DelayIndex.LongestDelay} steps. Is it in seconds?";
        if (seconds < dt)
        {
            advice = $"It must be at least one step ({dt} s). Give a distribution a lower bound, as NormalClipped has.";
        }

        string text = advice.ToString(CultureInfo.InvariantCulture);
        return new(FormattableString.Invariant($"The delay from {pre} to {post} is {seconds:G6} s. {text}"))
        {
            Parameter = "delay",
        };
    }
}

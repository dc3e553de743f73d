namespace Auryn.Net;

/// <summary>
/// <c>poisson(mean)</c> as an expression, since lane code has no loops. Up to a mean of 12, one uniform draw is compared
/// with the chance to exceed each count. Above, it is a rounded normal with the right mean, variance and skew.
/// </summary>
internal static class PoissonCount
{
    private const double LargestExactMean = 12;
    private const int LargestCount = 36;

    public static Expr Of(Expr given, TextPlace place)
    {
        Expr uniform = Expr.Written(Operation.Uniform, place);
        Expr normal = Expr.Written(Operation.Normal, place);

        // Tied to the draw, the mean is worked on in lanes. The host would keep a column for each count.
        Expr mean = Expr.Of(Operation.Max, Expr.Of(Operation.Min, 0, uniform), given);
        Expr chance = Expr.Of(Operation.Exp, -mean);
        Expr above = mean * Expr.Of(Operation.Exprel, -mean);
        Expr count = Expr.Of(Operation.Greater, above, uniform);
        for (int next = 1; next < LargestCount; next++)
        {
            chance = chance * mean / next;
            above -= chance;

            // Far out, all that is left of the difference is rounding.
            count += Expr.Of(Operation.Greater, Expr.Of(Operation.Min, above, chance * 1e6), uniform);
        }

        Expr spread = Expr.Of(Operation.Sqrt, Expr.Of(Operation.Max, 0, mean - (5.0 / 36)));
        Expr smooth = mean + (spread * normal) + (((normal * normal) - 1) / 6);
        Expr rounded = Expr.Of(Operation.Max, 0, Expr.Of(Operation.Floor, smooth + 0.5));
        return Expr.Where(Expr.Of(Operation.Greater, mean, LargestExactMean), rounded, count);
    }
}

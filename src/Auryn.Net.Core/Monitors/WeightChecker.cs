namespace Auryn.Net;

/// <summary>Stops the run when a connection's mean weight leaves its bounds.</summary>
/// <param name="connection">The connection.</param>
/// <param name="min">The lowest mean.</param>
/// <param name="max">The highest mean.</param>
/// <param name="interval">The seconds between checks, each of which reads every weight.</param>
public sealed class WeightChecker(SparseConnection connection, double min, double max, double interval = 1)
    : Checker(interval)
{
    internal override string Label => $"{base.Label} {connection.Name}";

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        Check.Ordered(min, max);
    }

    /// <inheritdoc/>
    protected override string? FindFault(double time) =>
        connection.GetStatistics() is { Count: > 0 } weights
            ? OutOfBounds((float)weights.Mean, (float)min, (float)max, "mean weight", connection, "")
            : null;
}

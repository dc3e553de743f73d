namespace Auryn.Net;

/// <summary>Records <c>time mean sd</c> of all of a connection's weights. Rank 0 writes it.</summary>
/// <param name="connection">The connection.</param>
/// <param name="file">The name of the text file.</param>
/// <param name="interval">The seconds between samples, each of which reads every weight.</param>
public sealed class WeightStatisticsMonitor(SparseConnection connection, string file, double interval = 1)
    : NetworkMonitor(interval: interval)
{
    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        Record(new("weight_statistics", file, false, connection.Name), Network.Ranks.Rank == 0);
    }

    /// <inheritdoc/>
    protected override void Sample(double time)
    {
        Statistics weights = connection.GetStatistics();
        Recordings[0].Write(time, (float)weights.Mean, (float)weights.Deviation);
    }
}

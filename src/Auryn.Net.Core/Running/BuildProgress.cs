using System.Diagnostics;

namespace Auryn.Net;

/// <summary>Tells how far a long build has come, between connections and at most every few seconds.</summary>
/// <param name="network">The network.</param>
/// <param name="synapses">The expected number of each connection's synapses.</param>
internal sealed class BuildProgress(Network network, IReadOnlyList<double> synapses)
{
    private const double NotableSynapses = 2e7;
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(3);

    /// <summary>Collective.</summary>
    public void BuildConnections()
    {
        double[] left = [.. network.Connections.Select((each, at) => each.Store.IsBuilt ? 0 : synapses[at])];
        double all = left.Sum();
        double done = 0;
        Stopwatch? sinceNote = null;
        foreach ((SparseConnection connection, double count) in network.Connections.Zip(left))
        {
            if (all >= NotableSynapses && (sinceNote is null || sinceNote.Elapsed >= Silence))
            {
                network.Log.Note(
                    FormattableString.Invariant($"Building {all:N0} synapses: {100 * done / all:F0}% done.")
                );
                sinceNote = Stopwatch.StartNew();
            }

            connection.Blame(connection.Build);
            done += count;
        }
    }
}

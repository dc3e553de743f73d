using static System.FormattableString;

namespace Auryn.Net;

/// <summary>What is doubtful about this rank's weights. It reads them again only after a change.</summary>
internal sealed class WeightMistakes
{
    private const string InhibitionAdvice =
        "Inhibition is a positive weight with the transmitter GABA. NormalClipped with min = 0 draws no negative one.";

    private readonly Dictionary<SparseConnection, Inspection> inspected = [];

    public void Inspect(List<SparseConnection> connections)
    {
        // Joined connections share one array.
        Dictionary<StateVector, ValueRange> ranges = [];
        connections.ForEach(connection => Inspect(connection, ranges));
    }

    private void Inspect(SparseConnection connection, Dictionary<StateVector, ValueRange> ranges)
    {
        var inspection = new Inspection(BoundsOf(connection), connection.Store.Matrix.SynapseCount);
        ConnectionMatrix matrix = connection.Store.Matrix;
        if (matrix.SynapseCount == 0 || (inspected.TryGetValue(connection, out Inspection last) && last == inspection))
        {
            return;
        }

        // The whole array is quick to read, but its gaps hold no weights, so what it shows is only a suspicion.
        inspected[connection] = inspection;
        if (!Find(connection, RangeOfArray(matrix, ranges), inspection.Bounds).Any())
        {
            return;
        }

        Statistics weights = matrix.TallyState(0).ToStatistics();
        foreach ((string key, string text) in Find(connection, new(weights.Min, weights.Max), inspection.Bounds))
        {
            connection.Warn(key, text);
        }
    }

    private static ValueRange BoundsOf(SparseConnection connection)
    {
        var bounds = new ValueRange(float.NegativeInfinity, float.PositiveInfinity);
        foreach ((string name, _, float value) in Parameters.Of(connection.IsLearning ? connection.Model : null))
        {
            bounds = name switch
            {
                "w_min" => bounds with { Min = value },
                "w_max" => bounds with { Max = value },
                _ => bounds,
            };
        }

        return bounds;
    }

    private static ValueRange RangeOfArray(ConnectionMatrix matrix, Dictionary<StateVector, ValueRange> known)
    {
        const int Chunk = 1 << 28;
        if (matrix.HasSharedWeight)
        {
            return new(matrix.SharedWeight, matrix.SharedWeight);
        }

        StateVector weights = matrix.States[0];
        if (known.TryGetValue(weights, out ValueRange range))
        {
            return range;
        }

        for (long start = 0; start < weights.Length; start += Chunk)
        {
            range = range.With(weights.Values.Read(start, (int)Math.Min(Chunk, weights.Length - start)));
        }

        known[weights] = range;
        return range;
    }

    private static IEnumerable<Finding> Find(SparseConnection connection, ValueRange weights, ValueRange bounds)
    {
        TableVariable input = connection.Input;
        Finding?[] findings =
        [
            UnitMistakes.NegativeConductance("weight", weights.Min, input, InhibitionAdvice)
                ?? BelowBound(weights.Min, bounds.Min),
            AboveBound(weights.Max, bounds.Max),
            float.IsFinite(bounds.Min)
                ? UnitMistakes.NegativeConductance("w_min", bounds.Min, input, "Set w_min to 0.")
                : null,
            connection.IsLearning
                ? UnitMistakes.TinyInput("w_max", bounds.Extreme, input)
                : UnitMistakes.TinyInput("weight", weights.Extreme, input),
            TooStrong(connection, weights.Max),
        ];
        return findings.OfType<Finding>();
    }

    private static Finding? BelowBound(float weight, float bound) =>
        weight < bound
            ? new(
                "w_min",
                Invariant($"a weight of {weight} is below w_min = {bound}, to which learning will raise it. ")
                    + "Set a lower w_min."
            )
            : null;

    private static Finding? AboveBound(float weight, float bound) =>
        weight > bound
            ? new(
                "w_max",
                Invariant($"a weight of {weight} is above w_max = {bound}, to which learning will cut it. ")
                    + "Set a higher w_max."
            )
            : null;

    /// <summary>One spike's conductance may have decayed before a <see cref="StateWatch"/> next looks.</summary>
    private static Finding? TooStrong(SparseConnection connection, float weight)
    {
        (StateTable table, int variable) = connection.Input;
        float conductance = weight * table.Layout.Conductances.Find(term => term.Index == variable).Factor;
        bool transmitsInFull = connection.Plasticity is not { ChangesWeights: false };
        return transmitsInFull && conductance > StateWatch.LargestConductance(connection.Target)
            ? new(
                "dt",
                StateWatch.TooStrong($"one weight onto {connection.Target} adds", conductance, connection.Target)
            )
            : null;
    }

    private readonly record struct Inspection(ValueRange Bounds, long Synapses);
}

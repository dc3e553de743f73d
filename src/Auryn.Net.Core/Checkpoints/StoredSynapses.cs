using System.Runtime.InteropServices;
using static Auryn.Net.StoredBlocks;

namespace Auryn.Net;

/// <summary>
/// One state of a connection's synapses in a checkpoint. They are stored in blocks with global ids, whatever the
/// storage was, so that any ranks can take their own. A block has runs of (source, count), targets, and values,
/// of which there is one if all share it.
/// </summary>
internal sealed class StoredSynapses(
    RankRecords files,
    NeuronGroup target,
    int connection,
    int state,
    bool mayRepeatPairs = true
) : Connectivity
{
    /// <summary>Stands for the delays in seconds where a state is asked for.</summary>
    public const int Delays = -1;

    private const int BlockLength = 1 << 16;

    internal override bool HasWeights => true;

    internal override bool MayRepeatPairs => mayRepeatPairs;

    [MethodImpl(AggressiveOptimization)]
    public static void Write(RecordFile.Writer file, int connection, ConnectionMatrix matrix, ConnectionDelays? delays)
    {
        List<float> seconds = [];
        List<int> runs = [];
        List<int> targets = [];
        List<float>[] values = [.. Enumerable.Range(0, matrix.States.Length).Select(_ => new List<float>())];
        int block = 0;
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            MatrixRow row = matrix.OpenRow(pre);
            if (row.Count > 0)
            {
                runs.AddRange(pre, row.Count);
            }

            Func<int, float>? delayOf = delays?.SecondsInRow(pre);
            while (row.MoveNext())
            {
                Synapse synapse = row.Current;
                if (delayOf is not null)
                {
                    seconds.Add(delayOf(row.Slot));
                }

                targets.Add(synapse.Post);
                for (int state = 0; state < values.Length; state++)
                {
                    values[state].Add(matrix.ValueOf(synapse, state));
                }
            }

            if (targets.Count >= BlockLength || pre == matrix.RowCount - 1)
            {
                Drain(file, Key(connection, block, "runs"), runs);
                Drain(file, Key(connection, block, "targets"), targets);
                for (int state = 0; state < Math.Max(1, values.Length); state++)
                {
                    List<float> stored = matrix.HasSharedWeight ? [matrix.SharedWeight] : values[state];
                    Drain(file, Key(connection, block, $"state/{state}"), stored);
                }

                if (delays is not null)
                {
                    Drain(file, Key(connection, block, $"state/{Delays}"), seconds);
                }

                block++;
            }
        }
    }

    internal override double ExpectedSynapses(Wiring wiring) => throw new NotSupportedException();

    /// <summary>Collective, so that no rank has to keep a list of what it is sent between two passes.</summary>
    internal override void Emit(Wiring wiring, SynapseSink sink) =>
        files.Emit(wiring.Sources, target, file => new StoredBlocks(file, connection, state), sink);

    private static void Drain<T>(RecordFile.Writer file, string key, List<T> values)
        where T : unmanaged
    {
        file.WriteArray<T>(key, CollectionsMarshal.AsSpan(values));
        values.Clear();
    }
}

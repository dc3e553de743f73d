using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>Streams one state of a connection's synapses from one rank's file, in batches of whole rows.</summary>
internal sealed class StoredBlocks(RecordFile.Reader file, int connection, int state) : IBatchReader<MatrixEntry>
{
    private const int BatchLength = 512;

    private MatrixEntry[] batch = [];
    private byte[] runBytes = [];
    private byte[] targetBytes = [];
    private byte[] valueBytes = [];
    private int runWords;
    private bool sharesValue;
    private int nextBlock;
    private int nextRun;
    private int nextSynapse;

    public static string Key(int connection, int block, string what) =>
        CheckpointLayout.ConnectionKey(connection, $"block/{block}/{what}");

    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<MatrixEntry> Read()
    {
        if (nextRun == runWords && !TryReadBlock())
        {
            return [];
        }

        ReadOnlySpan<int> runs = MemoryMarshal.Cast<byte, int>(runBytes);
        ReadOnlySpan<int> targets = MemoryMarshal.Cast<byte, int>(targetBytes);
        ReadOnlySpan<float> values = MemoryMarshal.Cast<byte, float>(valueBytes);
        int count = 0;
        for (; nextRun < runWords && count < BatchLength; nextRun += 2)
        {
            int length = runs[nextRun + 1];
            if (batch.Length < count + length)
            {
                Array.Resize(ref batch, 2 * (count + length));
            }

            for (int at = nextSynapse; at < nextSynapse + length; at++)
            {
                batch[count++] = new(runs[nextRun], targets[at], values[sharesValue ? 0 : at]);
            }

            nextSynapse += length;
        }

        return batch.AsSpan(0, count);
    }

    // The file is shared with the other connections.
    public void Dispose() { }

    private bool TryReadBlock()
    {
        if (!file.Has(Key(connection, nextBlock, "runs")))
        {
            return false;
        }

        runWords = file.ReadArray<int>(Key(connection, nextBlock, "runs"), ref runBytes).Length;
        file.ReadArray<int>(Key(connection, nextBlock, "targets"), ref targetBytes);
        sharesValue = file.ReadArray<float>(Key(connection, nextBlock, $"state/{state}"), ref valueBytes).Length == 1;
        nextBlock++;
        nextRun = 0;
        nextSynapse = 0;
        return true;
    }
}

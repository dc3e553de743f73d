using System.Buffers.Binary;
using System.Runtime.Intrinsics;

namespace Auryn.Net;

/// <summary>
/// Writes a monitor's records as text (ras, state) or binary (spk, bst), without allocating. It owns the stream.
/// </summary>
internal sealed class RecordWriter : IDisposable
{
    private readonly Stream stream;
    private readonly OutputBuffer output;
    private readonly double dt;
    private readonly bool binary;
    private readonly int decimals;
    private readonly byte[] timeText = new byte[TimeText.Room];
    private bool disposed;

    public RecordWriter(Stream stream, double dt, bool binary)
    {
        if (binary && !(TimeText.IsWhole(1 / dt) && 1 / dt <= uint.MaxValue))
        {
            string found = FormattableString.Invariant($"dt = {dt} gives {1 / dt}");
            throw new InputException(
                $"A binary file needs a whole number of steps per second, but {found}. Record as text (.ras, .state)."
            );
        }

        this.stream = stream;
        this.dt = dt;
        this.binary = binary;
        output = new OutputBuffer(stream);
        decimals = TimeText.DecimalsFor(dt);
    }

    public void WriteSpikeHeader() => WriteHeader(BinaryRecords.SpikeTag);

    public void WriteStateHeader() => WriteHeader(BitConverter.SingleToUInt32Bits(BinaryRecords.StateTag));

    [MethodImpl(AggressiveOptimization)]
    public void WriteSpikes(long step, ReadOnlySpan<int> ids)
    {
        if (binary)
        {
            foreach (int id in ids)
            {
                WritePair(step, (uint)id);
            }
        }
        else if (!ids.IsEmpty)
        {
            WriteRasLines(step * dt, decimals, ids);
        }
    }

    /// <summary>Writes ras lines for a time that need not lie on the grid.</summary>
    public void WriteSpikesAt(double seconds, ReadOnlySpan<int> ids) =>
        WriteRasLines(seconds, TimeText.DecimalsFor(seconds), ids);

    [MethodImpl(AggressiveOptimization)]
    public void WriteValue(long step, float value) => WriteValues(step, new ReadOnlySpan<float>(in value));

    /// <summary>A binary record holds exactly one value.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteValues(long step, ReadOnlySpan<float> values)
    {
        if (binary)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, 1);
            WritePair(step, BitConverter.SingleToUInt32Bits(values[0]));
            return;
        }

        output.Advance(TimeText.Write(output.Reserve(), step * dt, decimals));
        foreach (float value in values)
        {
            Span<byte> field = output.Reserve();
            field[0] = (byte)' ';
            output.Advance(1 + NumberText.WriteSingle(field[1..], value));
        }

        output.Reserve()[0] = (byte)'\n';
        output.Advance(1);
    }

    public void Flush()
    {
        output.Drain();
        stream.Flush();
    }

    public void Dispose()
    {
        if (disposed)
        {
            return;
        }

        disposed = true;
        using (stream)
        {
            output.Drain();
        }
    }

    private static SpikeNetException StepTooLarge(long step) =>
        new($"Step {step} is beyond the {uint.MaxValue} that a binary file can hold. Record as text (.ras, .state).");

    private void WriteHeader(uint tag)
    {
        if (binary)
        {
            WritePair((long)Math.Round(1 / dt), tag);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteRasLines(double seconds, int timeDecimals, ReadOnlySpan<int> ids)
    {
        int start = TimeText.Write(timeText, seconds, timeDecimals);
        timeText[start++] = (byte)' ';
        Vector128<byte> head = Vector128.Create(timeText);
        Vector128<byte> tail = Vector128.Create(timeText, Vector128<byte>.Count);
        foreach (int id in ids)
        {
            Span<byte> line = output.Reserve();
            head.CopyTo(line);
            tail.CopyTo(line[Vector128<byte>.Count..]);
            int end = start + NumberText.WriteWhole(line[start..], (uint)id);
            line[end] = (byte)'\n';
            output.Advance(end + 1);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void WritePair(long step, uint payload)
    {
        if ((ulong)step > uint.MaxValue)
        {
            throw StepTooLarge(step);
        }

        BinaryPrimitives.WriteUInt64LittleEndian(output.Reserve(), (ulong)step | ((ulong)payload << 32));
        output.Advance(BinaryRecords.Size);
    }
}

using System.Runtime.Intrinsics;

namespace Auryn.Net;

/// <summary>Writes lines of row, column and weight. A repeated weight is formatted once.</summary>
internal sealed class EntryFormatter(Stream stream, char separator, int firstIndex, int bufferSize = 1 << 16)
{
    private readonly OutputBuffer output = new(stream, bufferSize);
    private readonly byte[] valueText = new byte[NumberText.Room];
    private int valueLength;
    private int valueBits;

    [MethodImpl(AggressiveOptimization)]
    public void Write(int row, int column, float value, float? delay = null)
    {
        if (valueLength == 0 || BitConverter.SingleToInt32Bits(value) != valueBits)
        {
            valueLength = NumberText.WriteSingle(valueText, value);
            valueBits = BitConverter.SingleToInt32Bits(value);
        }

        Span<byte> line = output.Reserve();
        int at = NumberText.WriteWhole(line, (uint)(row + firstIndex));
        line[at++] = (byte)separator;
        at += NumberText.WriteWhole(line[at..], (uint)(column + firstIndex));
        line[at++] = (byte)separator;
        Vector128.Create(valueText).CopyTo(line[at..]);
        at += valueLength;
        if (delay is { } seconds)
        {
            line[at++] = (byte)separator;
            at += NumberText.WriteSingle(line[at..], seconds);
        }

        line[at] = (byte)'\n';
        output.Advance(at + 1);
    }

    public void Drain() => output.Drain();
}

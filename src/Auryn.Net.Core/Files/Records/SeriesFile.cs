using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>Streams a time series: a state or bst file, or any text file of <c>time value value ...</c>.</summary>
internal static class SeriesFile
{
    /// <summary>Passes each row's time in seconds and its values, which are valid only during the call.</summary>
    public static void Scan(string file, Action<double, ReadOnlySpan<float>> row)
    {
        using var input = InputStream.Open(file);
        if (BinaryRecords.OfStates(input) is { } records)
        {
            ScanBinary(file, records, row);
        }
        else
        {
            using var table = new TableReader(new LineReader(input));
            ScanText(table, row);
        }
    }

    private static void ScanBinary(string file, BinaryRecords records, Action<double, ReadOnlySpan<float>> row)
    {
        while (records.Read(int.MaxValue) is { IsEmpty: false } pairs)
        {
            for (int i = 0; i < pairs.Length / BinaryRecords.Size; i++)
            {
                (uint step, uint bits) = BinaryRecords.At(pairs, i);
                float value = BitConverter.UInt32BitsToSingle(bits);
                if (!float.IsFinite(value))
                {
                    throw new InputException(file, 0, $"the value at step {step} is NaN or infinity.");
                }

                row(step / records.StepsPerSecond, [value]);
            }
        }
    }

    private static void ScanText(TableReader table, Action<double, ReadOnlySpan<float>> row)
    {
        List<float> values = [];
        while (table.TryRead(out Fields fields))
        {
            int width = values.Count;
            double time = fields.Double("a time");
            values.Clear();
            do
            {
                values.Add(fields.Single("a value"));
            } while (!fields.AtEnd);

            if (width > 0 && values.Count != width)
            {
                throw table.Lines.Error(
                    $"found {values.Count} values after the time, but expected {width}, as in the lines before."
                );
            }

            row(time, CollectionsMarshal.AsSpan(values));
        }
    }
}

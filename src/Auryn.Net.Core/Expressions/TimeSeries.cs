using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// A value that follows a table of times. Before the first time it has the first value, and after the last the last.
/// </summary>
public sealed class TimeSeries
{
    private readonly double[] times;
    private readonly double[] values;
    private readonly bool interpolates;

    /// <summary>Makes a series from its points.</summary>
    /// <param name="times">In seconds, never falling. A time given twice is a jump.</param>
    /// <param name="values">One for each time.</param>
    /// <param name="interpolate">Join the points by lines. Otherwise a value holds until the next time.</param>
    public TimeSeries(IEnumerable<double> times, IEnumerable<double> values, bool interpolate = false)
    {
        this.times = [.. times.Select(time => Check.Finite(time))];
        this.values = [.. values.Select(value => Check.Finite(value))];
        interpolates = interpolate;
        Check.That(this.times.Length > 0, "A series needs at least one time and value.");
        Check.That(this.times.Length == this.values.Length, "A series needs one value for each time.");
        for (int at = 1; at < this.times.Length; at++)
        {
            if (this.times[at] < this.times[at - 1])
            {
                throw new InputException($"The times of a series must not fall, but that of point {at + 1} does.");
            }
        }
    }

    /// <summary>The series in a few words, to tell whether it has changed.</summary>
    internal string Summary
    {
        get
        {
            ulong ofTimes = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(times.AsSpan()));
            ulong checksum = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values.AsSpan()), (long)ofTimes);
            return $"{times.Length} {(interpolates ? "joined" : "held")} points, checksum {checksum:x16}";
        }
    }

    /// <summary>Reads a file of <c>time value</c> lines, such as a monitor writes.</summary>
    /// <param name="path">The file.</param>
    /// <param name="interpolate">Join the points by lines. Otherwise a value holds until the next time.</param>
    public static TimeSeries Load(string path, bool interpolate = false)
    {
        List<double> times = [];
        List<double> values = [];
        try
        {
            SeriesFile.Scan(path, (time, row) =>
            {
                Check.That(row.Length == 1, "A series has one value after each time.");
                times.Add(time);
                values.Add(row[0]);
            });
            return new(times, values, interpolate);
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(path, 0, error.Message, error);
        }
    }

    internal double At(double time)
    {
        // A step's time may fall a rounding error short of the one in the table.
        double reach = time + (Math.Abs(time) * 1e-14);
        int low = 0;
        int high = times.Length;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = times[middle] <= reach ? (middle, high) : (low, middle);
        }

        if (!interpolates || high == times.Length || time <= times[low])
        {
            return values[low];
        }

        double fraction = (time - times[low]) / (times[high] - times[low]);
        return values[low] + (fraction * (values[high] - values[low]));
    }
}

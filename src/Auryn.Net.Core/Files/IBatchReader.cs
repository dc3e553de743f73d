namespace Auryn.Net;

/// <summary>Streams a file's records in batches.</summary>
internal interface IBatchReader<T> : IDisposable
{
    /// <summary>The next records, valid until the next call. Empty at the end.</summary>
    ReadOnlySpan<T> Read();
}

internal static class BatchReader
{
    /// <summary>Passes on every batch, and closes the reader.</summary>
    public static void Drain<T>(this IBatchReader<T> reader, Action<ReadOnlySpan<T>> batch)
    {
        using (reader)
        {
            while (reader.Read() is { IsEmpty: false } records)
            {
                batch(records);
            }
        }
    }
}

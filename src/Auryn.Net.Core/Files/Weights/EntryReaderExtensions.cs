namespace Auryn.Net;

internal static class EntryReaderExtensions
{
    public static void ForEach(this IEntryReader reader, Action<ReadOnlySpan<MatrixEntry>> batch)
    {
        while (reader.Read() is { IsEmpty: false } entries)
        {
            batch(entries);
        }
    }
}

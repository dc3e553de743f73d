namespace Auryn.Net;

/// <summary>Streams a matrix in batches.</summary>
internal interface IEntryReader : IDisposable
{
    /// <summary>The next entries, valid until the next call. Empty at the end.</summary>
    ReadOnlySpan<MatrixEntry> Read();
}

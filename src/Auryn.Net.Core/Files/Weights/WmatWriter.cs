using System.Text;

namespace Auryn.Net;

/// <summary>
/// Writes one wmat file as an <see cref="AtomicFile"/>. The writers of a set all finish before any commits.
/// </summary>
internal sealed class WmatWriter : IDisposable
{
    private readonly string path;
    private readonly long declared;
    private readonly AtomicFile file;
    private readonly EntryFormatter entries;
    private long written;

    public WmatWriter(string path, WmatHeader header, int bufferSize = 1 << 16)
    {
        this.path = path;
        declared = header.Entries;
        file = new AtomicFile(path);
        file.Stream.Write(Encoding.UTF8.GetBytes(header.ToText()));
        entries = new EntryFormatter(file.Stream, ' ', firstIndex: 1, bufferSize);
    }

    public AtomicFile File => file;

    /// <summary>Takes 0-based indices, in row-major order.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Write(int row, int column, float value)
    {
        if (!float.IsFinite(value))
        {
            throw Unloadable(row, column, value);
        }

        entries.Write(row, column, value);
        written++;
    }

    public void Finish()
    {
        if (written != declared)
        {
            throw new InvalidOperationException($"{path} declares {declared} entries, but {written} were written.");
        }

        entries.Drain();
        file.Finish();
    }

    public void Commit() => CommitAll([this]);

    /// <inheritdoc cref="AtomicFile.CommitAll"/>
    public static void CommitAll(List<WmatWriter> files, Action? awaitOthers = null)
    {
        files.ForEach(writer => writer.Finish());
        AtomicFile.CommitAll([.. files.Select(writer => writer.file)], awaitOthers);
    }

    public void Dispose() => file.Dispose();

    private SpikeNetException Unloadable(int row, int column, float value) =>
        new(
            FormattableString.Invariant(
                $"{path}: not saved, because the weight from neuron {row} to neuron {column} is {value}."
            )
        );
}

using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Auryn.Net;

/// <summary>A file of lines <c>time value value ...</c> in the output folder. Checkpoints keep track of it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The simulation closes its recordings.")]
public sealed class Recording
{
    private readonly double dt;

    internal Recording(Network network, OutputFile file, bool isWrittenHere)
    {
        Check.That(
            !string.IsNullOrWhiteSpace(System.IO.Path.GetFileName(file.File))
                && !file.File.Contains('\0', StringComparison.Ordinal),
            $"'{file.File}' does not name a file."
        );
        Check.That(
            !RankFiles.IsGzip(file.File),
            $"{file.File}: recordings are not compressed, so that a resumed run can continue them. "
                + "Use .spk or .bst for small files."
        );
        File = file;
        Path = network.OutputPath(file.File);
        IsWrittenHere = isWrittenHere;
        dt = network.Dt;
        string extension = RankFiles.ExtensionOf(file.File);
        string binary = file.Kind switch
        {
            "spikes" => ".spk",
            "state" => ".bst",
            _ => "",
        };
        IsBinary = extension is ".spk" or ".bst";
        string choices = binary.Length > 0 ? $"{binary} or another extension" : "another extension";
        Check.That(
            !IsBinary || extension == binary,
            $"{file.File}: this monitor cannot write {extension} files. Use {choices}, for text."
        );

        // Refuses a time step that a binary file cannot state, before anything has run.
        new RecordWriter(Stream.Null, dt, IsBinary).Dispose();
    }

    internal OutputFile File { get; }

    /// <summary>The path, without a rank.</summary>
    internal string Path { get; }

    internal bool IsWrittenHere { get; }

    /// <summary>The names of the columns after the time, for a comment in the first line.</summary>
    internal IEnumerable<string>? Columns { get; set; }

    /// <summary>Null on a rank that does not write the file.</summary>
    internal RecordWriter? Writer { get; private set; }

    /// <summary>The file behind <see cref="Writer"/>.</summary>
    internal OutputStream? Written { get; private set; }

    private bool IsBinary { get; }

    /// <summary>Writes a line. Every rank may call it; only rank 0 writes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(double time, params ReadOnlySpan<float> values) =>
        Writer?.WriteValues(ModelLayout.ToSteps(time, dt), values);

    /// <summary>Opens this rank's file, and goes on after whatever it holds.</summary>
    internal void Open(int rank)
    {
        if (!IsWrittenHere)
        {
            return;
        }

        Written = new(File.PerRank ? RankFiles.PathOf(Path, rank) : Path, FileMode.Append);
        Writer = new(Written, dt, IsBinary);
        if (Written.Length > 0)
        {
            return;
        }

        if (Columns is not null)
        {
            Written.Write(Encoding.UTF8.GetBytes($"# time {string.Join(' ', Columns)}\n"));
        }
        else if (File.Kind == "spikes")
        {
            Writer.WriteSpikeHeader();
        }
        else
        {
            Writer.WriteStateHeader();
        }
    }

    /// <summary>Puts every record on the disk and closes the file, unless its failure has been reported.</summary>
    internal void Finish()
    {
        if (Written is { HasFailed: false } file)
        {
            Writer!.Flush();
            file.Finish();
        }
    }

    /// <summary>Closes the file, with as many of the last records as it still takes.</summary>
    internal void Abandon()
    {
        using RecordWriter? writer = Writer;
        Writer = null;
        Written = null;
    }

    /// <summary>The files of this recording that exist, each with its rank or with -1.</summary>
    internal IEnumerable<(int Rank, string Path)> ExistingFiles()
    {
        if (File.PerRank)
        {
            return RankFiles.Find(Path);
        }

        return System.IO.File.Exists(Path) ? [(-1, Path)] : [];
    }
}

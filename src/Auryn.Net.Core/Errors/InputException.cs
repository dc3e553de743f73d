namespace Auryn.Net;

/// <summary>A wrong model or input file. The message reads <c>file:line: cause</c> where those are known.</summary>
public sealed class InputException : SpikeNetException
{
    /// <summary>Creates an error that belongs to no file.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(ExitStatus.BadInput, message, innerException) { }

    /// <summary>Creates an error in a file. Lines count from 1; 0 stands for the file as a whole.</summary>
    public InputException(string file, long line, string cause, Exception? innerException = null)
        : this(line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}", innerException)
    {
        File = file;
        Line = line;
    }

    /// <summary>The file at fault, if there is one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, or 0.</summary>
    public long Line { get; }

    /// <summary>The parameter at fault, so that a model file can point at its line.</summary>
    internal string? Parameter { get; init; }

    /// <summary>The group, connection or stimulus at fault, if the error arose after it was declared.</summary>
    internal object? Subject { get; init; }
}

namespace Auryn.Net;

/// <summary>A failure whose message is complete for a user, so that it is shown without a stack trace.</summary>
public class SpikeNetException : Exception
{
    /// <summary>Creates a failure of the run, with exit status 1.</summary>
    public SpikeNetException(string message, Exception? innerException = null)
        : this(ExitStatus.Failed, message, innerException) { }

    internal SpikeNetException(ExitStatus status, string message, Exception? innerException = null)
        : base(message, innerException) => Status = status;

    /// <summary>The status with which a process should end.</summary>
    public ExitStatus Status { get; }

    /// <summary>What to tell a user about any exception. Only a fault in a program keeps its stack trace.</summary>
    internal static SpikeNetException From(Exception error) =>
        error switch
        {
            SpikeNetException known => known,
            IOException or UnauthorizedAccessException => new(error.Message, error),
            OutOfMemoryException => new(
                "Out of memory. Use more ranks; 'spikenet plan' predicts what each needs.",
                error
            ),
            _ => new(error.ToString(), error),
        };
}

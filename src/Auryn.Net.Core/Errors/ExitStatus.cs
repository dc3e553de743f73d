namespace Auryn.Net;

/// <summary>How a job ended. The numbers are the exit statuses of the commands.</summary>
public enum ExitStatus
{
    /// <summary>The job ran to its end.</summary>
    Done = 0,

    /// <summary>Something failed while running.</summary>
    Failed = 1,

    /// <summary>A wrong call, model or input file.</summary>
    BadInput = 2,

    /// <summary>A checker stopped the run.</summary>
    StoppedByChecker = 3,

    /// <summary>A signal stopped the run, and a checkpoint was written.</summary>
    StoppedBySignal = 4,
}

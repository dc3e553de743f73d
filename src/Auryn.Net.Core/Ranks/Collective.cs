namespace Auryn.Net;

/// <summary>What a rank is doing when it meets the others. Ranks that disagree are out of step.</summary>
internal enum Collective
{
    Gather = 1,
    Agreement,
    Build,
    Load,
    Spikes,
    Routes,
    Statistics,
    Save,
    Recordings,
    Checkpoint,
    Failure,
    End,
}

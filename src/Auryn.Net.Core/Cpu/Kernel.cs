namespace Auryn.Net;

/// <summary>
/// One stage of a step for one part. It may keep pointers, since it is made anew whenever the network changes.
/// </summary>
internal abstract class Kernel
{
    public abstract void Run(long step);
}

namespace Auryn.Net;

/// <summary>Adds the joined rows of several sources to the variables of several groups.</summary>
internal sealed class JoinedKernel(JoinedInputs inputs) : Kernel
{
    private readonly DelayKernel<ushort>[] sources =
    [
        .. inputs.Sources.Select(source => new DelayKernel<ushort>(source)),
    ];

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        foreach (DelayKernel<ushort> source in sources)
        {
            source.Foresee(step);
        }

        foreach (DelayKernel<ushort> source in sources)
        {
            source.Deliver(step);
        }
    }
}

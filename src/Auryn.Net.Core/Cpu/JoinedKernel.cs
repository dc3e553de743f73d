namespace Auryn.Net;

/// <summary>
/// Adds joined rows to the variables of several groups. These are copied side by side for that, so that one 16-bit
/// column reaches any of them.
/// </summary>
internal sealed unsafe class JoinedKernel : Kernel
{
    private readonly JoinedTarget[] targets;
    private readonly HostArray<float> values;
    private readonly Kernel[] sources;

    public JoinedKernel(JoinedInputs inputs)
    {
        targets = [.. inputs.Targets];
        values = new(inputs.Columns);
        sources = [.. inputs.Sources.Select(source => new DelayKernel<ushort>(source, values.Pointer))];
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        foreach (JoinedTarget target in targets)
        {
            VariableOf(target).CopyTo(CopyOf(target));
        }

        foreach (Kernel source in sources)
        {
            source.Run(step);
        }

        foreach (JoinedTarget target in targets)
        {
            CopyOf(target).CopyTo(VariableOf(target));
        }
    }

    private static Span<float> VariableOf(JoinedTarget target)
    {
        (StateTable table, int variable) = target.Variable;
        return new(table.Values.Pointer + table.StartOf(variable), target.Count);
    }

    private Span<float> CopyOf(JoinedTarget target) => new(values.Pointer + target.FirstColumn, target.Count);
}

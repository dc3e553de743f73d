namespace Auryn.Net;

/// <summary>Keeps the <see cref="RuleInputs"/> of one kernel at the event that it is about to run.</summary>
internal sealed unsafe class RuleFeed
{
    private readonly HostArray<RuleInputs> memory = new(1);
    private readonly Plasticity plasticity;
    private readonly Trace[] pre;
    private readonly Trace[] post;

    public RuleFeed(SparseConnection connection)
    {
        plasticity = connection.Plasticity!;
        pre = plasticity.Pre;
        post = plasticity.Post;
        Inputs = memory.Pointer;
        Inputs->Pre.Locate(pre);
        Inputs->Post.Locate(post);
        Inputs->SourceCount = connection.Source.Size;
        Inputs->TargetIds = connection.Target.Ids.Pointer;
        Inputs->Gain = 1;
        for (int state = 0; state < plasticity.StatesPerSynapse; state++)
        {
            Inputs->States[state] = (long)connection.Store.Matrix.States[state].Values.Pointer;
        }
    }

    public RuleInputs* Inputs { get; }

    [MethodImpl(AggressiveOptimization)]
    public void Enter(RuleEvent moment, long step)
    {
        // An interval ends after the step's decay.
        long clock = moment == RuleEvent.OnInterval ? step + 1 : step;
        Inputs->Pre.Read(pre, clock);
        Inputs->Post.Read(post, clock);
        Inputs->Signals = plasticity.Signals.Table.Pointer + plasticity.Signals.PositionOf(moment, step);
        Inputs->NoiseKey = RuleNoise.KeyOf(plasticity.NoiseKey, moment, step);
    }

    [MethodImpl(AggressiveInlining)]
    public void SelectRow(int row) => Inputs->Pre.Select(row, pre.Length);

    [MethodImpl(AggressiveInlining)]
    public void SelectColumn(int column) => Inputs->Post.Select(column, post.Length);
}

namespace Auryn.Net;

/// <summary>
/// A connection's postsynaptic model with its variables. Each step starts with <c>mem += current *
/// CurrentToVoltage</c>.
/// </summary>
internal sealed class PostsynapticStage
{
    public PostsynapticStage(SparseConnection connection, IPostsynapticModel model, bool sharesVariables)
    {
        NeuronGroup target = connection.Target;
        Check.That(
            target.Layout.CurrentToVoltage is not null && target.State.Has("mem"),
            $"The {target.ModelName} neurons of {target} take no currents, "
                + "so they cannot have a postsynaptic model. Use a transmitter."
        );
        Model = Parameters.Copy(model);
        Parameters.Validate(Model);
        var layout = new StateLayout(connection.Network.Dt);
        layout.Variable(0, "input");
        Model.Prepare(layout);
        int perTarget = sharesVariables ? 1 : layout.Variables.Count;
        Model.Current<ScalarLane, Rehearsal>(new(Model, layout.Variables.Count, perTarget), 0f);
        State = new(connection, layout, target.Own, perTarget);
        NoiseKey = RandomSource.Key(connection.Key, "step noise");
    }

    public IPostsynapticModel Model { get; }

    public StateTable State { get; }

    public ulong NoiseKey { get; }

    public string Structure => $"postsynaptic model {Model.GetType().Name} ({Parameters.Describe(Model)})";
}

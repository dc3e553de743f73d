namespace Auryn.Net;

/// <summary>
/// Stands in for an engine while a model takes one step, and checks every index that it uses. A step cannot
/// branch on a lane, so one rehearsal shows all of them, and the engines need no bounds checks.
/// </summary>
internal readonly struct Rehearsal(object model, int variables, int writable) : INeuronState<ScalarLane>
{
    public ScalarLane this[int index]
    {
        get => Declared(index, variables, "variable or state");
        set
        {
            Declared(index, variables, "variable or state");
            Check.That(
                index < writable,
                $"{model.GetType().Name} changes its variable {index}, which this matrix type shares between all "
                    + "targets. Use an INDIVIDUAL_PSM or INDIVIDUALG type."
            );
        }
    }

    public ScalarLane Uniform(int draw) => Declared(draw, StepNoise.Draws, "random draw");

    public ScalarLane Normal(int draw) => Uniform(draw);

    private ScalarLane Declared(int index, int count, string what)
    {
        if ((uint)index >= (uint)count)
        {
            throw new InputException(
                $"{model.GetType().Name} uses {what} {index}, but has only {count}. Declare it in Prepare."
            );
        }

        return 0.5f;
    }
}

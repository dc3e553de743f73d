namespace Auryn.Net;

/// <summary>Works out the amounts of a stimulus in equations, and has them added.</summary>
internal sealed unsafe class EquationStimulusKernel(Stimulus stimulus, GeneratedStep amounts, Kernel add) : Kernel
{
    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        if (step >= stimulus.StartStep && step < stimulus.StopStep)
        {
            amounts.Run(step, spikes: null);
            add.Run(step);
        }
    }
}

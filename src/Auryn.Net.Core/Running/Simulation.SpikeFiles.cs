using System.Diagnostics.CodeAnalysis;

namespace Auryn.Net;

public sealed partial class Simulation
{
    /// <summary>Adds a group that replays the spike file of another program, such as NEST or BMTK.</summary>
    /// <param name="name">The group's name.</param>
    /// <param name="size">The number of neurons. Spikes of higher ids are skipped with a warning.</param>
    /// <param name="file">The path.</param>
    /// <param name="format">The unit of time, the first id and the population.</param>
    /// <param name="loop">Whether to start again in the step after the last spike.</param>
    /// <param name="period">The seconds after which to start again, in place of that.</param>
    /// <param name="options">The delay and the placement.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The required format tells the overloads apart.")]
    public SpikingGroup AddFileInput(
        string name,
        int size,
        string file,
        SpikeFileOptions format,
        bool loop = false,
        double? period = null,
        GroupOptions? options = null
    ) => Register(new FileInputGroup(Idle(), name, size, file, loop, period, options ?? new(), format));
}

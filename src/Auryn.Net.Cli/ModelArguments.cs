using System.CommandLine;

namespace SpikeNet.Cli;

/// <summary>How a command is told its model.</summary>
internal sealed class ModelArguments
{
    public Argument<string> File { get; } = new("MODEL") { Description = "The model file, in TOML." };

    public Option<string[]> Set { get; } =
        new("--set")
        {
            Description = "Change a key of the model, such as ee.weight=0.5 or e.tau_mem=0.01. May be repeated.",
            HelpName = "NAME.KEY=VALUE",
        };
}

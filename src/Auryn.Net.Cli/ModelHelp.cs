using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SpikeNet.Cli;

/// <summary>The usual help and, for the program and for <c>run</c>, each model's parameters.</summary>
internal sealed class ModelHelp(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ModelHelp(new() { MaxWidth = 120 });
    }

    public override int Invoke(ParseResult parseResult)
    {
        int status = usual.Invoke(parseResult);
        if (parseResult.CommandResult.Command is RootCommand or { Name: "run" })
        {
            Catalog.Describe(parseResult.InvocationConfiguration.Output);
        }

        return status;
    }
}

using System.CommandLine;
using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary><c>spikenet example</c>.</summary>
internal static class ExampleCommand
{
    public static Command Create(TextWriter output)
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The example to write. Without it, all are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("example", "List the built-in examples, or write one into the current folder.")
        {
            name,
        };
        command.SetAction(call =>
        {
            if (call.GetValue(name) is { } chosen)
            {
                Write(chosen, Example.All, output);
            }
            else
            {
                List(Example.All, output);
            }
        });
        return command;
    }

    private static void List(Example[] examples, TextWriter output)
    {
        int width = examples.Max(example => example.Name.Length);
        foreach (Example example in examples)
        {
            output.WriteLine($"{example.Name.PadRight(width)}  {example.Description}");
        }
    }

    private static void Write(string name, Example[] examples, TextWriter output)
    {
        Example example = Array.Find(examples, example => example.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw Check.Unknown("example", name, examples.Select(example => example.Name));
        output.WriteLine($"Wrote {string.Join(", ", example.Write())}. Next:");
        foreach (string command in example.Commands)
        {
            output.WriteLine($"  {command}");
        }
    }
}

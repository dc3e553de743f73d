using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Auryn.Net;

namespace SpikeNet.Tools;

/// <summary>Runs a command line, and turns every failure into one message and an exit status.</summary>
internal static class CommandRunner
{
    public static int Run(RootCommand root, string[] args, TextWriter output, TextWriter errors)
    {
        DiagnosticPipes.Remove();
        try
        {
            // Without response files, a file's name may begin with @.
            ParseResult call = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (call.Action is ParseErrorAction)
            {
                throw new InputException($"{Fault(call).TrimEnd('.')}. See '{NameOf(call.CommandResult)} --help'.");
            }

            return call.Invoke(
                new InvocationConfiguration
                {
                    Output = output,
                    Error = errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (Exception error)
        {
            var failure = SpikeNetException.From(error);
            errors.WriteLine($"error: {failure.Message}");
            return (int)failure.Status;
        }
    }

    // A mistyped word causes the other errors, so it comes first.
    private static string Fault(ParseResult call) =>
        call.UnmatchedTokens is [var first, ..]
            ? $"Unrecognized command or argument '{call.Tokens.FirstOrDefault(IsUnknownOption)?.Value ?? first}'"
            : call.Errors[0].Message;

    private static bool IsUnknownOption(Token token) =>
        token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal);

    private static string NameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{NameOf(parent)} {command.Command.Name}" : command.Command.Name;
}

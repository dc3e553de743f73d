using System.Diagnostics;

namespace SpikeNet.Tests;

internal sealed record CommandResult(int Status, string Output, string Errors)
{
    public CommandResult Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Errors}");
        return this;
    }
}

/// <summary>Runs a program as a user's shell would. A hang fails the test.</summary>
internal sealed class Command(string program, params string[] arguments)
{
    public Dictionary<string, string> Environment { get; } = [];

    public string Folder { get; init; } = "";

    public static CommandResult Tool(string name, params string[] arguments) =>
        new Command(Repository.Tool(name), arguments).Run();

    public static CommandResult Finish(Process process, int seconds = 120)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromSeconds(seconds)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end within {seconds} s: {errors.Result}");
        }

        return new(process.ExitCode, output.Result, errors.Result);
    }

    public Process Start()
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in Environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public CommandResult Run()
    {
        using Process process = Start();
        return Finish(process);
    }
}

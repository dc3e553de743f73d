using MpiProbe;

switch (args)
{
    case ["libraries"]:
        Scenarios.Say(string.Join('\n', LibrarySearch.Describe()));
        return 0;
    case ["twice"]:
        MpiJob.Run(_ => { });
        Scenarios.Say(Scenarios.Caught(() => MpiJob.Run(_ => { })));
        return 0;
}

int status = MpiJob.Run(
    args switch
    {
        ["survey"] => Scenarios.Survey,
        ["fail", string code] => world => Scenarios.Fail(world, Enum.Parse<ExitStatus>(code)),
        ["wait"] => Scenarios.WaitForSignal,
        _ => throw new ArgumentException("Usage: MpiProbe libraries|twice|survey|fail STATUS|wait"),
    }
);
Scenarios.Say($"status {status}");
return status;

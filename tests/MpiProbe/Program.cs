using MpiProbe;

switch (args)
{
    case ["libraries"]:
        Scenarios.Say(string.Join('\n', LibrarySearch.Describe()));
        return 0;
    case ["collectives" or "idle", string threads]:
        return MpiJob.Run(int.Parse(threads, null), args[0] == "idle" ? _ => { } : Scenarios.Collectives);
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
        _ => throw new ArgumentException(
            "Usage: MpiProbe libraries|twice|survey|fail STATUS|wait|collectives T|idle T"
        ),
    }
);
Scenarios.Say($"status {status}");
return status;

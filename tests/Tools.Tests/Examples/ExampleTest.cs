namespace SpikeNet.Tests.Examples;

/// <summary>An empty folder in which a test types commands as a new user would.</summary>
public abstract class ExampleTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected CommandResult Spikenet(string arguments) =>
        new Command(Repository.Tool("spikenet"), arguments.Split(' ')) { Folder = Folder.Path }.Run();
}

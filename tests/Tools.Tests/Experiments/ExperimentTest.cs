using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests.Experiments;

/// <summary>A scratch folder with patterns, and model files that run inside the test's process.</summary>
public abstract class ExperimentTest : IDisposable
{
    protected const double Dt = 1e-4;

    protected ExperimentTest()
    {
        Folder.Write("shapes.pat", "0 0.5\n1 0.5\n2 0.5\n\n3\n4\n5\n\n6\n7\n8\n9\n");
        Folder.Write("cues.pat", "0\n\n9\n");
    }

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static long StepOf(double time) => (long)Math.Round(time / Dt);

    /// <summary>Runs a model into a subfolder, to its end unless there is a program.</summary>
    protected void Run(string model, string output, int ranks = 1, Action<DeclaredModel>? program = null)
    {
        var file = new ModelFile(Folder.Write("model.toml", model));
        ThreadJob.Run(ranks, communicator =>
        {
            using DeclaredModel declared = file.Declare(
                new() { Communicator = communicator, OutputFolder = Folder[output] }
            );
            (program ?? (whole => whole.Run()))(declared);
        });
    }

    /// <summary>The message with which a model is refused before its first step.</summary>
    protected string Refusal(string model)
    {
        var error = Assert.Throws<InputException>(() =>
        {
            var file = new ModelFile(Folder.Write("model.toml", model));
            using DeclaredModel declared = file.Declare(new() { OutputFolder = Folder["refused"] });
            declared.Simulation.Run(0);
        });
        return error.Message;
    }

    protected List<(long Step, float[] Values)> Rows(string file)
    {
        List<(long, float[])> rows = [];
        SeriesFile.Scan(Folder[file], (time, values) => rows.Add((StepOf(time), values.ToArray())));
        return rows;
    }

    protected (long Step, int Id)[] Spikes(string file)
    {
        var log = Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;
        return [.. SpikeFile.ReadSorted(Folder[file], Dt, int.MaxValue, log).Select(spike => (spike.Step, spike.Id))];
    }
}

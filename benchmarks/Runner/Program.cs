using System.CommandLine;
using SpikeNet.Benchmarks;

var root = new RootCommand(
    "SpikeNet's benchmarks. Each alternates what it compares within one run, and prints medians as Markdown."
)
{
    NetworkBenchmark.Create(),
    EquationBenchmark.Create(),
    CostBenchmark.Create(),
    RuleBenchmark.Create(),
    StudyBenchmark.Create(),
    MicrocircuitBenchmark.Create(),
    SweepBenchmark.Create(),
    StorageBenchmark.Create(),
    ScalingBenchmark.Create(),
    DeviceWorkBenchmark.Create(),
    LibraryProgram.Create(),
    DryRank.Create(),
};
return root.Parse(args).Invoke();

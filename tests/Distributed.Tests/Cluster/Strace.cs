using System.Text.RegularExpressions;

namespace SpikeNet.Tests.Cluster;

/// <summary>A system call of a program's main thread, and which of its kind it was, from 1.</summary>
internal sealed record TracedCall(string Name, int Ordinal, string File, bool WasInjected);

/// <summary>Lists the calls with which a program writes its files, and makes one of them fail.</summary>
internal sealed partial class Strace(string log)
{
    /// <summary>What to put before a program and its arguments.</summary>
    public string[] Prefix(TracedCall? failing)
    {
        string[] fault = failing is null ? [] : ["-e", $"inject={failing.Name}:error=EDQUOT:when={failing.Ordinal}"];
        return ["strace", "-y", "-s0", "-o", log, "-e", "trace=/^(pwrite64|fsync|close|rename.*)$", .. fault];
    }

    /// <summary>The calls of the last run. A hidden file goes by the name that it was renamed to.</summary>
    public List<TracedCall> Calls()
    {
        Match[] lines = [.. File.ReadLines(log).Select(line => Call().Match(line)).Where(line => line.Success)];
        Dictionary<string, string> finalNames = [];
        foreach (Match rename in lines.Where(line => line.Groups["to"].Success))
        {
            finalNames[rename.Groups["file"].Value] = rename.Groups["to"].Value;
        }

        Dictionary<string, int> counts = [];
        List<TracedCall> calls = [];
        foreach (Match line in lines)
        {
            string name = line.Groups["name"].Value;
            string file = line.Groups["file"].Value;
            counts[name] = counts.GetValueOrDefault(name) + 1;
            bool wasInjected = line.Value.EndsWith("(INJECTED)", StringComparison.Ordinal);
            calls.Add(new(name, counts[name], finalNames.GetValueOrDefault(file, file), wasInjected));
        }

        return calls;
    }

    [GeneratedRegex("""^(?<name>\w+)\((?:\d+<(?<file>[^>]*)>|[^"]*"(?<file>[^"]*)"[^"]*"(?<to>[^"]*)")?.*""")]
    private static partial Regex Call();
}

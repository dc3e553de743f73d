using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

/// <summary>A command whose first argument is a matrix: a MatrixMarket file, a per-rank set or a CSV file.</summary>
internal sealed class MatrixCommand : Command
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A wmat, MatrixMarket or CSV file, or the name of a per-rank set.",
    };
    private readonly Option<bool> acceptWrongCount = new("--accept-wrong-count")
    {
        Description = "Take a file with more or fewer entries than it declares.",
    };
    private readonly ILogger log;

    public MatrixCommand(string name, string description, ILogger log)
        : base(name, description)
    {
        this.log = log;
        Add(file);
        Add(acceptWrongCount);
    }

    public static Option<string> OutputOption(string description) =>
        new("--output", "-o")
        {
            Description = description,
            HelpName = "OUT",
            Required = true,
        };

    public static NumberOption<int> RanksOption(string description) =>
        new("--ranks", description, least: 1, most: 100_000);

    public string PathIn(ParseResult call) => call.GetRequiredValue(file);

    public WmatSet OpenSet(ParseResult call, string? path = null) =>
        WmatSet.Open(path ?? PathIn(call), log, call.GetValue(acceptWrongCount));

    public Matrix Open(ParseResult call, string? path = null)
    {
        path ??= PathIn(call);
        return CsvReader.IsCsv(path)
            ? CsvReader.Open(path, firstId: 0, rows: null, columns: null, log)
            : Matrix.Of(OpenSet(call, path), log);
    }
}

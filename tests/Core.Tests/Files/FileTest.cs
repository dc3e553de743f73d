using System.IO.Compression;
using CsCheck;
using Microsoft.Extensions.Logging;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace SpikeNet.Tests.Files;

/// <summary>Gives each test a scratch folder and a log that keeps its messages.</summary>
public abstract class FileTest : IDisposable
{
    protected const string Banner = "%%MatrixMarket matrix coordinate real general\n";

    private protected TempFolder Folder { get; } = new();

    private protected MessageList Log { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>CsCheck's own seed fixes only the first case; this fixes them all.</summary>
    protected static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
        {
            property(cases.Generate(random, null, out _));
        }
    }

    /// <summary>A file as another program writes it.</summary>
    protected static string Sample(string name) => Path.Combine(Repository.Root, "tests", "data", "formats", name);

    protected static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    protected static void AssertRefused(Action read, string file, long line, string cause)
    {
        InputException error = Assert.Throws<InputException>(read);
        Assert.Contains(cause, error.Message);
        Assert.Equal((file, line), (Path.GetFileName(error.File), error.Line));
    }

    protected string WriteBytes(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[name])!);
        File.WriteAllBytes(Folder[name], bytes);
        return Folder[name];
    }

    private protected List<MatrixEntry> Load(string path, bool acceptWrongCount = false)
    {
        var set = WmatSet.Open(path, Log, acceptWrongCount);
        List<MatrixEntry> entries = [];
        for (int part = 0; part < set.Parts; part++)
        {
            set.Read(part, batch => entries.AddRange(batch));
        }

        return entries;
    }

    /// <summary>Saves a 1000 x 1000 matrix as the given number of ranks would.</summary>
    private protected string Save(string name, int ranks, params MatrixEntry[] entries)
    {
        ulong id = entries.Aggregate(0UL, (sum, entry) => sum + WmatHeader.Hash(entry.Row, entry.Column, entry.Value));
        for (int rank = 0; rank < ranks; rank++)
        {
            MatrixEntry[] own = [.. entries.Where(entry => entry.Column % ranks == rank)];
            using var writer = new WmatWriter(
                RankFiles.PathOf(Folder[name], rank),
                new("ee", 1000, 1000, own.Length, id, rank, ranks)
            );
            Array.ForEach(own, entry => writer.Write(entry.Row, entry.Column, entry.Value));
            writer.Commit();
        }

        RankFiles.RemoveFrom(Folder[name], ranks);
        return Folder[name];
    }

    private protected sealed class MessageList : List<string>, ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Add(formatter(state, exception));
    }
}

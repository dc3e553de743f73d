using System.IO.Hashing;

namespace Auryn.Net;

/// <summary>What all ranks must have been given alike, though no part knows it: settings, and input files.</summary>
internal sealed class SharedFacts(Communicator ranks)
{
    private readonly OrderedDictionary<string, string> settings = [];
    private readonly OrderedDictionary<string, SortedSet<ulong>> contents = [];

    /// <summary>Whether there are other ranks to compare with.</summary>
    public bool AreCompared => ranks.Size > 1 && !ranks.IsDryRun;

    /// <summary>Rises with each fact.</summary>
    public int Revision { get; private set; }

    public IEnumerable<KeyValuePair<string, string>> Settings => settings;

    /// <summary>The checksums of inputs by their names alone, since nodes may keep them in different folders.</summary>
    public IEnumerable<KeyValuePair<string, SortedSet<ulong>>> Contents => contents;

    public void Set(string subject, string fact)
    {
        settings[subject] = fact;
        Revision++;
    }

    /// <summary>Notes what a file, or each file of a set, holds. Its reader reports a file that is not there.</summary>
    public void AddFile(string path)
    {
        if (!AreCompared)
        {
            return;
        }

        IEnumerable<string> files = File.Exists(path) ? [path] : RankFiles.FindInput(path).Select(file => file.Path);
        var checksum = new XxHash3();
        foreach (string file in files)
        {
            using var input = InputStream.Open(file);
            if (input.SizeBound is null)
            {
                throw InputStream.PipeError(file);
            }

            checksum.Append(input);
        }

        AddContents(path, checksum.GetCurrentHashAsUInt64());
    }

    public void AddContents(string path, ulong checksum)
    {
        string name = Path.GetFileName(path);
        contents.TryAdd(name, []);
        contents[name].Add(checksum);
        Revision++;
    }
}

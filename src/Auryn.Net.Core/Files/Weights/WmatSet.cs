namespace Auryn.Net;

/// <summary>A matrix on disk: one MatrixMarket file, or the whole per-rank set of one save.</summary>
internal sealed class WmatSet : IMatrixFiles
{
    private readonly string[] paths;
    private readonly MatrixMarketHeader?[] headers;
    private readonly MatrixMarketHeader first;
    private readonly ILogger log;
    private readonly bool acceptWrongCount;

    private WmatSet(string[] paths, ILogger log, bool acceptWrongCount)
    {
        this.paths = paths;
        this.log = log;
        this.acceptWrongCount = acceptWrongCount;
        headers = new MatrixMarketHeader?[paths.Length];
        first = HeaderOf(0);
    }

    public int Rows => first.Rows;

    public int Columns => first.Columns;

    public int Parts => paths.Length;

    /// <summary>The number of the size line in part 0.</summary>
    public long SizeLine => first.SizeLine;

    public string? Name => first.Name;

    /// <summary>The synapses that the headers promise, counting a mirrored entry twice.</summary>
    public double DeclaredSynapses => Enumerable.Range(0, Parts).Sum(DeclaredIn);

    public string? SaveId => first.Save?.Id;

    /// <summary>
    /// Finds the file or set, and checks its headers. With <paramref name="onlyPart"/>, a set is checked by the
    /// folder's listing and the headers of that part and part 0; <see cref="Read"/> checks any other it reads.
    /// </summary>
    public static WmatSet Open(string path, ILogger log, bool acceptWrongCount = false, int? onlyPart = null)
    {
        IReadOnlyList<(int Rank, string Path)> files = RankFiles.FindInput(path);
        var set = new WmatSet(files.Count == 0 ? [path] : [.. files.Select(file => file.Path)], log, acceptWrongCount);
        if (files.Count > 0)
        {
            set.CheckListing(files);
            bool checksAll = onlyPart is null;
            foreach (int part in Enumerable.Range(1, set.Parts - 1).Where(part => checksAll || part == onlyPart))
            {
                set.CheckBelongs(set.HeaderOf(part), part);
            }
        }
        else if (set.first.Parts > 1)
        {
            log.Warn(
                $"{path}:{set.first.SaveLine}: this is one file of a set of {set.first.Parts}, "
                    + "so it holds only a part of the matrix. "
                    + "Leave the rank out of the name to read them all."
            );
        }

        return set;
    }

    public double DeclaredIn(int part) => HeaderOf(part).Declared * (HeaderOf(part).Mirror == 0 ? 1.0 : 2.0);

    public string PathOf(int part) => paths[part];

    public MatrixMarketHeader HeaderOf(int part) =>
        headers[part] ??= MatrixMarketHeader.Read(paths[part], acceptWrongCount);

    /// <summary>Streams a part in file order. A wrong entry count shows only after the last batch.</summary>
    public void Read(int part, Action<ReadOnlySpan<MatrixEntry>> batch) => OpenPart(part, log).Drain(batch);

    public IBatchReader<MatrixEntry> OpenPart(int part, ILogger warnings)
    {
        if (Parts > 1)
        {
            CheckBelongs(HeaderOf(part), part);
        }

        return new MatrixMarketReader(paths[part], warnings, acceptWrongCount);
    }

    private void CheckListing(IReadOnlyList<(int Rank, string Path)> files)
    {
        int expected = first.Parts ?? files[^1].Rank + 1;
        // Auryn locks a small group to a run of ranks that need not begin at 0.
        int firstRank =
            first.Save is null && first.LockedRange is not null && files.Count >= expected ? files[0].Rank : 0;
        int present = files.TakeWhile((file, part) => file.Rank == firstRank + part).Count();
        if (present < expected)
        {
            string missing = Path.GetFileName(RankFiles.Sibling(files[0], firstRank + present));
            throw new InputException(
                first.Path,
                first.SaveLine,
                $"the set has {expected} files, but {missing} is missing."
            );
        }

        if (files.Count > expected)
        {
            throw FromAnotherSave(HeaderOf(expected), $"makes a set of only {expected}");
        }

        CheckBelongs(first, 0);
        if (first.Parts is null)
        {
            log.Warn(
                $"{first.Path}: no '{WmatHeader.RangeLabel}' comment tells how many files make the set, "
                    + $"so the {expected} found are taken as all."
            );
        }
    }

    private void CheckBelongs(MatrixMarketHeader header, int part)
    {
        if (header.Parts != first.Parts || header.Save?.Id != first.Save?.Id)
        {
            throw FromAnotherSave(
                header,
                header.Parts == first.Parts ? "has another save id" : "gives another number of files"
            );
        }

        if ((header.Rows, header.Columns) != (Rows, Columns))
        {
            throw new InputException(
                header.Path,
                header.SizeLine,
                $"this file is from another save: its size is {header.Rows} x {header.Columns}, "
                    + $"but that of {Path.GetFileName(first.Path)} is {Rows} x {Columns}."
            );
        }

        if (header.Save is { } save && save.Part != part)
        {
            throw new InputException(
                header.Path,
                save.Line,
                $"this is part {save.Part} of its save, but it is named as part {part}."
            );
        }
    }

    private InputException FromAnotherSave(MatrixMarketHeader header, string difference) =>
        new(
            header.Path,
            header.SaveLine,
            $"this file is from another save than {Path.GetFileName(first.Path)}, which {difference}. "
                + "Remove or replace the stale file."
        );
}

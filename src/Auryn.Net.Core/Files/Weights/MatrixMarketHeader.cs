using System.Globalization;

namespace Auryn.Net;

/// <summary>The banner, comments and size line of any real MatrixMarket file.</summary>
internal sealed class MatrixMarketHeader
{
    private MatrixMarketHeader(string path) => Path = path;

    public string Path { get; }

    public bool IsArray { get; private set; }

    public bool IsPattern { get; private set; }

    /// <summary>
    /// The factor of an entry's mirror image: 1 if symmetric, -1 if skew-symmetric, 0 if there is none.
    /// </summary>
    public int Mirror { get; private set; }

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>How many entry lines the file claims to hold.</summary>
    public long Declared { get; private set; }

    /// <summary>The number of the size line, which is also the number of header lines.</summary>
    public long SizeLine { get; private set; }

    public string? Name { get; private set; }

    /// <summary>How many files make the set, and the line that says so.</summary>
    public (int Files, long Line)? LockedRange { get; private set; }

    /// <summary>SpikeNet's own comment.</summary>
    public (string Id, int Part, int Parts, long Line)? Save { get; private set; }

    /// <summary>How many files make the set, if the header tells.</summary>
    public int? Parts => Save?.Parts ?? LockedRange?.Files;

    /// <summary>The line that tells which save the file belongs to.</summary>
    public long SaveLine => Save?.Line ?? LockedRange?.Line ?? SizeLine;

    public static MatrixMarketHeader Read(string path, bool acceptWrongCount)
    {
        using var lines = LineReader.Open(path);
        return Read(lines, acceptWrongCount);
    }

    public static MatrixMarketHeader Read(LineReader lines, bool acceptWrongCount)
    {
        long bytes = lines.SizeBound ?? throw InputStream.PipeError(lines.Path);
        var header = new MatrixMarketHeader(lines.Path);
        bool pastBanner = false;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            string text = LineReader.Decode(line).Trim();
            if (text.Length == 0)
            {
                continue;
            }

            if (!pastBanner)
            {
                header.TakeBanner(text, LineReader.Quote(line), lines);
                pastBanner = true;
            }
            else if (text[0] is '%' or '#')
            {
                header.TakeComment(Words(text[1..]), lines.Line);
            }
            else
            {
                header.TakeSize(new Fields(line, lines), lines);
                // An entry takes at least two bytes.
                return header.Declared - header.SizeLine <= bytes / 2 || acceptWrongCount
                    ? header
                    : throw lines.Error(
                        $"the header declares {header.Declared} entries, more than a file of this size can hold. "
                            + "It is cut off or damaged."
                    );
            }
        }

        throw lines.Error(
            pastBanner
                ? "the file is cut off before its size line, 'rows columns entries'."
                : $"the file is empty, but '{WmatHeader.Banner}' was expected."
        );
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static int? Count(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;

    private static string[]? After(string label, string[] words) =>
        words.AsSpan().StartsWith(Words(label)) ? words[Words(label).Length..] : null;

    private void TakeBanner(string text, string quoted, LineReader lines)
    {
        if (
            Words(text.ToLowerInvariant().TrimStart('%'))
            is not ["matrixmarket", "matrix", var layout, var field, var symmetry]
        )
        {
            throw lines.Error(
                $"found {quoted}, but expected a banner such as '{WmatHeader.Banner}'. "
                    + "'wmat convert' makes such a file from CSV."
            );
        }

        if (field == "complex" || symmetry == "hermitian")
        {
            throw lines.Error("this is a complex matrix, but weights are real. Save its real part or its magnitude.");
        }

        IsArray = layout == "array";
        IsPattern = field == "pattern";
        Mirror = symmetry switch
        {
            "symmetric" => 1,
            "skew-symmetric" => -1,
            _ => 0,
        };
        string? expected =
            !IsArray && layout != "coordinate" ? "'coordinate' or 'array'"
            : field is not ("real" or "double" or "integer" or "unsigned-integer" or "pattern")
                ? "'real', 'integer' or 'pattern'"
            : Mirror == 0 && symmetry != "general" ? "'general', 'symmetric' or 'skew-symmetric'"
            : IsArray && IsPattern ? "'coordinate' for a pattern matrix"
            : null;
        if (expected is not null)
        {
            throw lines.Error($"found {quoted}, but expected {expected}.");
        }
    }

    private void TakeComment(string[] words, long line)
    {
        if (After(WmatHeader.NameLabel, words) is { } name)
        {
            Name = string.Join(' ', name);
        }
        else if (After(WmatHeader.RangeLabel, words) is [var range] && Count(range) is int files and > 0)
        {
            LockedRange = (files, line);
        }
        else if (
            After(WmatHeader.SaveLabel, words) is [var id, "part", var place, "of", var total]
            && Count(place) is int part
            && Count(total) is int parts
            && part < parts
        )
        {
            Save = (id, part, parts, line);
        }
    }

    private void TakeSize(Fields size, LineReader lines)
    {
        SizeLine = lines.Line;
        Rows = size.Id("the number of rows");
        Columns = size.Id("the number of columns");
        Declared =
            !IsArray ? size.Whole("the number of entries")
            : Mirror == 0 ? (long)Rows * Columns
            : Rows * ((long)Rows + Mirror) / 2;
        size.End(IsArray ? "rows columns" : "rows columns entries");
        if (Declared < 0)
        {
            throw lines.Error("the number of entries is negative.");
        }

        if (Mirror != 0 && Rows != Columns)
        {
            throw lines.Error($"found {Rows} x {Columns}, but a symmetric matrix is square.");
        }
    }
}

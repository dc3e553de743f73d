using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>
/// Names the files of a rule's variables: <c>z</c> of <c>ee.wmat</c> is in <c>ee+z.wmat</c>, where the pattern
/// <c>ee.*.wmat</c> does not take it for weights.
/// </summary>
internal static partial class VariableFiles
{
    public static string PathOf(string path, string variable)
    {
        (string stem, string suffix) = RankFiles.Split(path);
        return $"{stem}+{variable}{suffix}";
    }

    /// <summary>The file or set, if there is one. A rank or a star stays last: ee.0.wmat has ee+z.0.wmat.</summary>
    public static string? Find(string path, string variable)
    {
        (string stem, string suffix) = RankFiles.Split(path);
        Match rank = RankAtEnd().Match(stem);
        string ranked = $"{stem[..^rank.Length]}+{variable}{rank}{suffix}";
        return new[] { PathOf(path, variable), ranked }.FirstOrDefault(file =>
            RankFiles.Exists(file.Replace(".*.", "."))
        );
    }

    /// <summary>The variables that have files beside these weights.</summary>
    public static IEnumerable<string> Existing(string path)
    {
        (string stem, string suffix) = RankFiles.Split(Path.GetFileName(path));
        var pattern = new Regex($@"^{Regex.Escape(stem)}\+([^\W\d]\w*)(\.\d+)?{Regex.Escape(suffix)}$");
        IEnumerable<string> files = Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(path))!);
        IEnumerable<Match> matches = files.Select(file => pattern.Match(Path.GetFileName(file)));
        return matches.Where(match => match.Success).Select(match => match.Groups[1].Value).Distinct();
    }

    [GeneratedRegex(@"\.(\*|\d+)$")]
    private static partial Regex RankAtEnd();
}

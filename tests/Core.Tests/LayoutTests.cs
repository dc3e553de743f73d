using System.Text.RegularExpressions;

namespace SpikeNet.Tests;

/// <summary>Keeps the code readable on half a screen, and the manual short and connected.</summary>
public sealed partial class LayoutTests
{
    private static readonly string[] CodeFolders = ["src", "tools", "tests", "examples", "benchmarks"];

    private static string Readme => Path.Combine(Repository.Root, "README.md");

    private static string[] Pages => Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md");

    [Fact]
    public void NoPageOfTheManualPasses220Lines() =>
        Assert.All(Pages.Append(Readme), page => Assert.InRange(File.ReadLines(page).Count(), 1, 220));

    [Fact]
    public void TheReadmeListsEveryPage()
    {
        string readme = File.ReadAllText(Readme);
        Assert.All(Pages, page => Assert.Contains($"(docs/{Path.GetFileName(page)})", readme));
    }

    [Fact]
    public void EveryLinkOfTheManualLeadsToAFileAndHeading()
    {
        List<string> broken = [];
        foreach (string page in Pages.Append(Readme))
        {
            IEnumerable<Match> links = LocalLink().Matches(Code().Replace(File.ReadAllText(page), ""));
            broken.AddRange(links.Where(link => !Leads(page, link)).Select(link => $"{page}: {link}"));
        }

        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    // CSharpier breaks no string or comment, so a few may stay.
    [Fact]
    public void AtMost60LinesOfCodePass125Columns()
    {
        List<string> tooLong = [];
        foreach (string file in CodeFolders.SelectMany(CodeIn))
        {
            var lines = File.ReadLines(file).Index().Where(line => line.Item.Length > 125);
            tooLong.AddRange(lines.Select(line => $"{file}:{line.Index + 1}"));
        }

        Assert.True(tooLong.Count <= 60, string.Join('\n', tooLong));
    }

    private static string[] CodeIn(string folder) =>
        Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories);

    private static bool Leads(string page, Match link)
    {
        string file = link.Groups["file"].Value;
        string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        Group anchor = link.Groups["anchor"];
        return Path.Exists(target) && (!anchor.Success || AnchorsOf(target).Contains(anchor.Value));
    }

    private static IEnumerable<string> AnchorsOf(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(heading => Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex("```.*?```|`[^`\n]*`", RegexOptions.Singleline)]
    private static partial Regex Code();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}

namespace Auryn.Net;

/// <summary>A stretch of a formula, for an error to point at.</summary>
internal sealed record TextPlace(Formula Source, int Start, int Length)
{
    private const int Context = 100;

    public string Text => Source.Text.Substring(Start, Length);

    /// <summary>An error that quotes the user's line, with carets below this stretch.</summary>
    public InputException Error(string cause)
    {
        ReadOnlySpan<char> before = Source.Text.AsSpan(0, Start);
        int lineStart = before.LastIndexOf('\n') + 1;
        int lineEnd = Source.Text.IndexOf('\n', Start);
        int from = Math.Max(lineStart, Start - Context);
        int to = Math.Min(lineEnd < 0 ? Source.Text.Length : lineEnd, Start + Context);
        string line = string.Concat(Source.Text[from..to].Select(letter => char.IsControl(letter) ? ' ' : letter));
        string carets = new string(' ', Start - from) + new string('^', Math.Max(1, Math.Min(Length, to - Start)));
        string message = $"{cause}\n    {line.TrimEnd()}\n    {carets}";
        long lineOfFile = Source.FirstLine + (Source.SpansLines ? before.Count('\n') : 0);
        return Source.File is null ? new(message) : new(Source.File, lineOfFile, message);
    }
}

using System.Text;

namespace Auryn.Net;

/// <summary>
/// Older checkpoints hold names as their model file had them: decomposed, or read in the wrong code page. This finds
/// the texts that they have become.
/// </summary>
internal sealed class Respelling
{
    private readonly Dictionary<string, string> current = new(StringComparer.OrdinalIgnoreCase);

    public Respelling(IEnumerable<string> texts)
    {
        foreach (string text in texts.Where(text => !Ascii.IsValid(text)))
        {
            current[Spelling.Composed(text)] = text;
        }
    }

    public static ModelFact[] Of(ModelFact[] stored, ModelFact[] now)
    {
        var subjects = new Respelling(now.Select(fact => fact.Subject));
        var facts = new Respelling(now.Select(fact => fact.Fact));
        return [.. stored.Select(fact => new ModelFact(subjects.Of(fact.Subject), facts.Of(fact.Fact)))];
    }

    /// <summary>The current text that a stored one stands for, or else the stored one.</summary>
    public string Of(string stored)
    {
        if (current.Count == 0 || Ascii.IsValid(stored))
        {
            return stored;
        }

        return Find(stored)
            ?? CodePages.OtherReadings(stored).Select(Find).FirstOrDefault(found => found is not null)
            ?? stored;
    }

    private string? Find(string text) => current.GetValueOrDefault(Spelling.Composed(text));
}

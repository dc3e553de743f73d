using ADRaffy.ENSNormalize;

namespace Auryn.Net;

/// <summary>Tells whether two names are the same, or nearly so.</summary>
internal static class Spelling
{
    // No text of characters below this one has another composed form.
    private const char FirstCombiningMark = '\u0300';

    /// <summary>
    /// The text in Unicode's form NFC. <see cref="string.Normalize()"/> changes nothing in a program without ICU, as
    /// the commands are, and a name's random numbers must not depend on that.
    /// </summary>
    public static string Composed(string text) =>
        text.AsSpan().ContainsAnyInRange(FirstCombiningMark, char.MaxValue) ? Compose(text) : text;

    /// <summary>Without regard to case, or to how accents are encoded.</summary>
    public static bool AreSame(string first, string second) =>
        Composed(first).Equals(Composed(second), StringComparison.OrdinalIgnoreCase);

    /// <summary>The known name that was probably meant, or null if none is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        string typed = Bare(name);
        var candidates = known.Select(other => (Name: other, Distance: DistanceIfNear(typed, Bare(other))));
        var near = candidates.Where(candidate => candidate.Distance is not null);
        return near.OrderBy(candidate => candidate.Distance).Select(candidate => candidate.Name).FirstOrDefault();
    }

    // Apart, so that the tables are loaded only for a text that needs them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string Compose(string text) => ENSNormalize.NF.NFC(text);

    private static string Bare(string name) => Composed(name).ToLowerInvariant().Replace("_", "").Replace("-", "");

    /// <summary>Near is one slip in three letters, or a name cut short, as tau_m is of tau_mem.</summary>
    private static int? DistanceIfNear(string typed, string known)
    {
        int shorter = Math.Min(typed.Length, known.Length);
        int longer = Math.Max(typed.Length, known.Length);
        if (shorter >= 3 && typed.AsSpan(0, shorter).SequenceEqual(known.AsSpan(0, shorter)))
        {
            return longer - shorter;
        }

        int allowed = longer / 3;
        return longer - shorter <= allowed && Distance(typed, known) is int slips && slips <= allowed ? slips : null;
    }

    /// <summary>How many letters must be added, dropped, replaced or swapped with their neighbour.</summary>
    private static int Distance(string from, string to)
    {
        int[] beforeLast = [];
        int[] last = [.. Enumerable.Range(0, to.Length + 1)];
        for (int i = 1; i <= from.Length; i++)
        {
            int[] row = new int[to.Length + 1];
            row[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                int replace = last[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                row[j] = Math.Min(replace, Math.Min(last[j], row[j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    row[j] = Math.Min(row[j], beforeLast[j - 2] + 1);
                }
            }

            beforeLast = last;
            last = row;
        }

        return last[^1];
    }
}

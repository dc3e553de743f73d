using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace Auryn.Net;

/// <summary>Refuses a job whose ranks were given different models, which would mix without a sign.</summary>
internal sealed class Agreement(Network network, GivenFacts given)
{
    private const string Absent = "absent";
    private const int CharactersPerGather = 2048;
    private const int ShownCharacters = 200;

    private long digestedRevision = -1;
    private ulong digest;

    /// <summary>The ranks' digests when they last differed, but in nothing that matters.</summary>
    private ulong[] harmless = [];

    private Communicator Ranks => network.Ranks;

    /// <summary>Collective. While the ranks agree, only a digest travels.</summary>
    /// <param name="end">The step to which this rank is about to run, if it is.</param>
    public void Require(long? end = null)
    {
        if (!network.Shared.AreCompared)
        {
            return;
        }

        long revision = (long)network.Revision + network.Shared.Revision;
        if (revision != digestedRevision)
        {
            digest = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(Spell(given.List()).AsSpan()));
            digestedRevision = revision;
        }

        Intent[] all = [.. Ranks.Gather(Collective.Agreement, [new Intent(digest, end ?? -1)]).Select(rank => rank[0])];
        ulong[] digests = Array.ConvertAll(all, other => other.Digest);
        if (digests.AsSpan().ContainsAnyExcept(digest) && !digests.SequenceEqual(harmless))
        {
            RequireSameFacts();
            harmless = digests;
        }

        int straying = Array.FindIndex(all, other => other.End >= 0 && other.End != all[0].End);
        if (all[0].End >= 0 && straying >= 0)
        {
            throw new InputException(
                Differs("the time to stop at", Time(all[0].End), straying, Time(all[straying].End))
            );
        }
    }

    private static string Spell(List<ModelFact> facts)
    {
        var text = new StringBuilder();
        facts.ForEach(fact => text.Append(fact.Subject).Append('\0').Append(fact.Fact).Append('\0'));
        return text.ToString();
    }

    private static string Differs(string subject, string first, int rank, string other)
    {
        int alike = first.AsSpan().CommonPrefixLength(other);
        int from = alike < ShownCharacters / 2 ? 0 : alike - (ShownCharacters / 4);
        return $"The ranks were not given the same model: {subject}: [{Excerpt(first, from)}] on rank 0, "
            + $"but [{Excerpt(other, from)}] on rank {rank}. "
            + "Give all ranks the same options, and look for a stale copy of a file on one node.";
    }

    private static string Excerpt(string text, int from)
    {
        int to = Math.Min(text.Length, from + ShownCharacters);
        return (from > 0 ? "..." : "") + text[from..to] + (to < text.Length ? "..." : "");
    }

    private static OrderedDictionary<string, string> Parse(string spelled)
    {
        OrderedDictionary<string, string> facts = [];
        foreach (string[] fact in spelled.Split('\0').Chunk(2).Where(words => words.Length == 2))
        {
            facts[fact[0]] = fact[1];
        }

        return facts;
    }

    private string Time(long step) => FormattableString.Invariant($"{Math.Round(step * network.Dt, 12)} s");

    /// <summary>Each rank compares its facts with rank 0's, and all throw the first difference that is found.</summary>
    private void RequireSameFacts()
    {
        string own = Spell(given.List());
        string difference = FindDifference(Parse(FromRankZero(own)), Parse(own));
        char[][] found = Ranks.Gather<char>(Collective.Agreement, difference);
        if (Array.Find(found, text => text.Length > 0) is { } first)
        {
            throw new InputException(new string(first));
        }
    }

    private string FindDifference(OrderedDictionary<string, string> first, OrderedDictionary<string, string> own)
    {
        // Walking both lists together keeps causes before their effects, whichever rank has the extra fact.
        var subjects = first.Keys.Index().Concat(own.Keys.Index()).OrderBy(subject => subject.Index);
        foreach ((_, string subject) in subjects)
        {
            string theirs = first.GetValueOrDefault(subject, Absent);
            string mine = own.GetValueOrDefault(subject, Absent);
            bool isFileOfOneRank =
                subject.StartsWith(GivenFacts.ContentsOf, StringComparison.Ordinal)
                && (theirs == Absent || mine == Absent);
            if (theirs != mine && !isFileOfOneRank)
            {
                return Differs(subject, theirs, Ranks.Rank, mine);
            }
        }

        return "";
    }

    /// <summary>In pieces, since a gather takes the room of the longest message for every rank.</summary>
    private string FromRankZero(string own)
    {
        var text = new StringBuilder();
        char[] piece;
        do
        {
            ReadOnlySpan<char> rest = Ranks.Rank == 0 ? own.AsSpan(text.Length) : [];
            piece = Ranks.Gather(Collective.Agreement, rest[..Math.Min(rest.Length, CharactersPerGather)])[0];
            text.Append(piece);
        } while (piece.Length > 0);
        return text.ToString();
    }

    private readonly record struct Intent(ulong Digest, long End);
}

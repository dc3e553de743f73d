namespace Auryn.Net;

/// <summary>
/// Reads patterns: one member per line, as <c>id</c> or <c>id gamma</c>, and blank lines between patterns.
/// </summary>
internal static class PatFile
{
    /// <summary>
    /// A pattern whose ids all lie beyond the group stays, empty, so that the later ones keep their places.
    /// </summary>
    public static PatternMember[][] Read(string path, int groupSize, ILogger log)
    {
        using var table = new TableReader(LineReader.Open(path), TableColumn.Id, TableColumn.Gamma);
        List<List<PatternMember>> patterns = [];
        long skipped = 0;
        while (table.TryRead(out Fields row))
        {
            var member = new PatternMember(row.Id("a neuron id"), row.AtEnd ? 1 : row.Single("a gamma"));
            row.End("id gamma");
            if (patterns.Count == 0 || table.FollowsBlankLine)
            {
                patterns.Add([]);
            }

            if (member.Id < groupSize)
            {
                patterns[^1].Add(member);
            }
            else
            {
                skipped++;
            }
        }

        if (skipped > 0)
        {
            log.Warn(
                $"{path}: skipped {skipped} of the ids, which lie beyond the group's {groupSize} neurons. "
                    + "Ids count from 0."
            );
        }

        if (patterns.Count == 0)
        {
            log.Warn($"{path}: the file holds no patterns.");
        }

        return [.. patterns.Select(members => members.ToArray())];
    }
}

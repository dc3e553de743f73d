namespace SpikeNet.Cli.Sweep;

/// <summary>
/// Hands each run to whichever thread of whichever rank is free first. Ranks meet only in collectives, for which a
/// free one would have to wait, so they claim a run by creating a file that must not exist yet.
/// </summary>
/// <param name="runs">The runs to do.</param>
/// <param name="claims">A folder that all ranks see, or null if there is one rank.</param>
internal sealed class RunQueue(int[] runs, string? claims)
{
    public const string ClaimsPrefix = ".claims-";

    private int offered;
    private int takenElsewhere;

    /// <summary>How many runs this process has found that other ranks have begun.</summary>
    public int TakenElsewhere => takenElsewhere;

    public int? Take()
    {
        for (int place = Next(); place < runs.Length; place = Next())
        {
            if (claims is null || TryClaim(Path.Combine(claims, $"{runs[place]}")))
            {
                return runs[place];
            }

            Interlocked.Increment(ref takenElsewhere);
        }

        return null;
    }

    private static bool TryClaim(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
    }

    private int Next() => Interlocked.Increment(ref offered) - 1;
}

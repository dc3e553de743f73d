namespace Auryn.Net;

/// <summary>A connection's delays: its source's, one of its own, or one per synapse that is drawn or loaded.</summary>
internal sealed class ConnectionDelays
{
    private readonly SparseConnection connection;
    private readonly ConnectionOptions options;
    private readonly DelayRounding rounding;
    private readonly int declaredSteps;
    private DelayRange? onThisRank;
    private int[] longestFirst = [];
    private int? distinct;

    public ConnectionDelays(SparseConnection connection, ConnectionOptions options)
    {
        this.connection = connection;
        this.options = options;
        rounding = new(Network.Dt);
        long steps = connection.Source.DelaySteps + Network.Steps(options.ExtraDelay);
        if (options.Delay is { } delay)
        {
            steps = delay.Value is float one ? Network.AtLeastOneStep(AsWritten(one), "delay") : 1;
        }

        Check.That(steps <= SpikingGroup.LongestDelay, "A delay is limited to 2^24 steps.");
        declaredSteps = (int)steps;
        Range = new(declaredSteps, declaredSteps);
        if (AreDrawn && !CanHoldSeveral(options.Matrix))
        {
            throw Unsuited();
        }
    }

    /// <summary>Of the synapses of all ranks, once the connection is built.</summary>
    public DelayRange Range { get; private set; }

    public bool AreSeveral => Range.Width > 1;

    public bool AreDrawn => options.Delay is { Value: null };

    /// <summary>What they are drawn from, if they are.</summary>
    public Initializer? Drawn => AreDrawn ? options.Delay : null;

    /// <summary>Whether they were given synapse by synapse, though they may all be the same.</summary>
    public bool ArePerSynapse => onThisRank is not null;

    /// <summary>Whether they belong to the synapses and not to the source, and so are saved with the weights.</summary>
    public bool AreOwn => options.Delay is not null || ArePerSynapse;

    /// <summary>What is known of them before the connection is built.</summary>
    public string Declared => AreDrawn ? "a delay per synapse" : $"{declaredSteps} steps";

    /// <summary>Null until a learning rule or an engine has asked for it.</summary>
    public DelayFeed? FeedInUse { get; private set; }

    /// <summary>Null with one delay.</summary>
    public DelayFeed? Feed =>
        AreSeveral ? FeedInUse ??= new(connection.Source, (SparseMatrix)Store.Matrix, longestFirst) : null;

    private Network Network => connection.Network;

    private SynapseStore Store => connection.Store;

    private HashSet<double> Sampled => field ??= SampleSteps();

    /// <summary>The delay in seconds of each slot of a row of the matrix.</summary>
    public Func<int, float> SecondsInRow(int pre)
    {
        List<int>? steps = Store.Matrix.Delays?.Expand(pre);
        int common = onThisRank?.Shortest ?? Range.Shortest;
        return slot => (float)((steps?[slot] ?? common) * Network.Dt);
    }

    /// <summary>About how many different delays there will be, as far as can be told without a file.</summary>
    public int EstimateDistinct() =>
        AreDrawn && !AreSeveral ? distinct ??= PredictDistinct() : Math.Max(1, longestFirst.Length);

    /// <summary>About how many steps the shortest will have.</summary>
    public int EstimateShortest() =>
        AreDrawn && !ArePerSynapse ? (int)Math.Clamp(Sampled.Min(), 1, SpikingGroup.LongestDelay) : Range.Shortest;

    /// <summary>Draws the delays of a matrix that has just been built, or loads those that its file has.</summary>
    public void Assign(bool together)
    {
        if (Drawn is { } delay)
        {
            SortRows(Drawing(delay));
        }
        else if (options.Delay is null && (Store.Connectivity as FileConnectivity)?.FindDelays() is { } file)
        {
            Take(Store.Read(file, together), file.FileName);
        }

        if (AreOwn && options.ExtraDelay != 0)
        {
            connection.Warn("extra_delay", "'extra_delay' has no effect, since the synapses have their own delays.");
        }
    }

    /// <summary>Takes delays in seconds that come as the weights of the same synapses.</summary>
    public void Take(Connectivity synapses, string origin)
    {
        var builder = new MatrixBuilder(
            MatrixType.SimpleMatrix,
            Store.Builder.Wiring,
            CanHoldSeveral(options.Matrix) ? 1 : 0
        );
        var listed = (SparseMatrix)builder.Build(synapses, 0, out _);
        RequireSameSynapses(listed.SynapseCount == Store.Matrix.SynapseCount, origin);
        if (!CanHoldSeveral(options.Matrix))
        {
            onThisRank = listed.HasSharedWeight ? RangeOfOne(listed, origin) : throw Unsuited();
            return;
        }

        int[] listedPosts = [];
        SortRows(
            (pre, posts, steps) =>
            {
                (long start, int length) = listed.Extent(pre);
                listedPosts = listedPosts.Length < length ? new int[2 * length] : listedPosts;
                listed.CopyTargets(start, listedPosts.AsSpan(0, length));
                RequireSameSynapses(posts.SequenceEqual(listedPosts.AsSpan(0, length)), origin);
                ToSteps(pre, posts, listed.States[0].Values.Read(start, length), steps, origin);
            }
        );
    }

    /// <summary>Collective: finds the range of all ranks. Equal delays then cost what one does.</summary>
    public void Agree()
    {
        if (!AreDrawn && !ArePerSynapse && Store.Connectivity is not FileConnectivity)
        {
            return;
        }

        DelayRange[][] all = Network.Ranks.Gather<DelayRange>(Collective.Build, onThisRank is { } own ? [own] : []);
        Check.That(
            Network.Ranks.IsDryRun || all.DistinctBy(rank => rank.Length).Count() == 1,
            "Only some ranks find a file of delays beside the weights. Give it to all of them."
        );
        DelayRange range = all.SelectMany(rank => rank).Aggregate(DelayRange.None, (some, more) => some.With(more));
        Range = range.Width > 0 ? range : Range;
        if (!AreSeveral)
        {
            onThisRank = ArePerSynapse ? Range : null;
            (Store.Matrix as SparseMatrix)?.UseDelays(null);
        }
        else if (!CanHoldSeveral(options.Matrix))
        {
            throw Unsuited();
        }
        else
        {
            int[][] delays = Network.Ranks.Gather<int>(Collective.Build, Store.Matrix.Delays!.Distinct());
            longestFirst = [.. delays.SelectMany(rank => rank).Distinct().OrderDescending()];
        }
    }

    /// <summary>The decimal number that a float stands for.</summary>
    private static double AsWritten(float seconds) => Math.Abs(seconds) < 1e20 ? (double)(decimal)seconds : seconds;

    private static bool CanHoldSeveral(MatrixType type) =>
        type is MatrixType.Auto or MatrixType.SimpleMatrix or MatrixType.ComplexMatrix || type.IsRagged();

    private static void RequireSameSynapses(bool areSame, string origin)
    {
        if (!areSame)
        {
            throw new InputException(
                origin,
                0,
                "its synapses differ from those of the weights, so it is from another save. Remove or replace it."
            );
        }
    }

    private RowDelays Drawing(Initializer delay)
    {
        ulong key = RandomSource.Key(connection.Key, "delay");
        if (RoundedNormal.Of(delay, Network.Dt, DelayIndex.LongestDelay) is { } table)
        {
            return (pre, posts, steps) => table.DrawRow(key, pre, posts, steps);
        }

        float[] seconds = [];
        return (pre, posts, steps) =>
        {
            seconds = seconds.Length < posts.Length ? new float[2 * posts.Length] : seconds;
            Span<float> drawn = seconds.AsSpan(0, posts.Length);
            delay.DrawRow(key, pre, posts, drawn);
            rounding.ToSteps(pre, posts, drawn, steps);
        };
    }

    /// <summary>A sample misses the tail of a normal distribution, which millions of synapses reach.</summary>
    private int PredictDistinct() =>
        RoundedNormal.Of(options.Delay!, Network.Dt, DelayIndex.LongestDelay) is { } table
            ? Math.Max(1, (int)Math.Round(table.ExpectedDistinct(Store.ExpectedSynapses)))
            : Sampled.Count;

    private HashSet<double> SampleSteps()
    {
        const int Samples = 2048;
        var random = new RandomSource(connection.Key, 0);
        Span<float> drawn = [0];
        HashSet<double> steps = [];
        for (int sample = 0; sample < Samples; sample++)
        {
            int pre = random.NextInteger(connection.Source.Size);
            options.Delay!.DrawRow((ulong)sample, pre, [random.NextInteger(connection.Target.Size)], drawn);
            steps.Add(Math.Round(drawn[0] / Network.Dt));
        }

        return steps;
    }

    private DelayRange RangeOfOne(SparseMatrix listed, string origin)
    {
        Span<int> steps = [0];
        for (int pre = 0; pre < listed.RowCount; pre++)
        {
            foreach (Synapse synapse in listed.OpenRow(pre))
            {
                ToSteps(pre, [synapse.Post], [synapse.Weight], steps, origin);
                return new(steps[0], steps[0]);
            }
        }

        return DelayRange.None;
    }

    private void ToSteps(int pre, ReadOnlySpan<int> posts, ReadOnlySpan<float> listed, Span<int> steps, string origin)
    {
        try
        {
            rounding.ToSteps(pre, posts, listed, steps);
        }
        catch (InputException error)
        {
            throw new InputException(origin, 0, error.Message, error);
        }
    }

    private void SortRows(RowDelays delays)
    {
        var matrix = (SparseMatrix)Store.Editable();
        DelaySorter.Sort(matrix, delays);
        onThisRank = matrix.Delays!.Range;
    }

    private InputException Unsuited() =>
        new(
            $"{options.Matrix.Name()} cannot hold delays that differ. Use SimpleMatrix or a SPARSE_ type, or name none."
        )
        {
            Parameter = "matrix",
        };
}

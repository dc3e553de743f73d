namespace Auryn.Net.ModelFiles;

/// <summary>Applies the keys of a <c>[[connection]]</c> that change its weights.</summary>
internal static class WeightEdits
{
    /// <summary>In the order in which they act.</summary>
    public static readonly string[] Keys = ["synapses", "blocks", "scale", "patterns", "clip"];

    public static void Apply(DeclaredModel model, Section section, SparseConnection connection)
    {
        foreach (Value synapse in section.Each("synapses"))
        {
            synapse.Blame(() => SetSynapse(synapse.List, connection));
        }

        foreach (Value block in section.Each("blocks"))
        {
            block.Blame(() => EditBlock(block.Table, connection));
        }

        if (section["scale"] is { } scale)
        {
            scale.Blame(() => connection.ScaleWeights((float)scale.Number));
        }

        foreach (Value patterns in section.Each("patterns"))
        {
            patterns.Blame(() => LoadPatterns(model, patterns.Table, connection));
        }

        if (section["clip"] is { } clip)
        {
            clip.Blame(() => connection.ClipWeights((float)clip.Pair.First.Number, (float)clip.Pair.Second.Number));
        }
    }

    public static void RequireWellFormed(List<Value> synapse, SparseConnection connection)
    {
        Check.That(synapse.Count == 3, "A synapse is [pre, post, weight].");
        Check.Index(synapse[0].Integer, connection.Source.Size, "pre");
        Check.Index(synapse[1].Integer, connection.Target.Size, "post");
        Check.Finite(synapse[2].Number, "weight");
    }

    /// <summary>Refuses a synapse that a running connection neither has nor can insert.</summary>
    public static void RequireSettable(List<Value> synapse, SparseConnection connection)
    {
        int pre = synapse[0].Integer;
        int post = synapse[1].Integer;
        connection.Store.Builder.Type.RequireIndividualWeights("a weight for one synapse");
        ConnectionMatrix matrix = connection.Store.Matrix;
        Check.That(
            matrix is DynamicMatrix or DenseMatrix || !matrix.Owns(post) || matrix.Contains(pre, post),
            $"There is no synapse from {pre} to {post}. Use the matrix type Dynamic to insert while running."
        );
    }

    private static void SetSynapse(List<Value> synapse, SparseConnection connection)
    {
        RequireWellFormed(synapse, connection);
        connection.Matrix[synapse[0].Integer, synapse[1].Integer] = (float)synapse[2].Number;
    }

    private static void EditBlock(Section block, SparseConnection connection)
    {
        block.Allow("pre", "post", "weight", "scale");
        block.AtMostOneOf("weight", "scale");
        Range? pre = block["pre"]?.ToRange();
        Range? post = block["post"]?.ToRange();
        if (block["scale"] is { } scale)
        {
            connection.ScaleWeights((float)scale.Number, pre, post);
        }
        else
        {
            connection.SetWeights(block.Required("weight").ToInitializer(), pre, post);
        }
    }

    private static void LoadPatterns(DeclaredModel model, Section patterns, SparseConnection connection)
    {
        patterns.Allow("file", "strength", "n", "overwrite", "chainmode", "ignore_gamma", "post_file");
        string file = model.Input(patterns.Required("file"));
        double strength = patterns.Required("strength").Number;
        var options = new PatternOptions
        {
            Count = patterns["n"]?.Integer,
            Overwrite = patterns["overwrite"]?.Flag ?? false,
            ChainMode = patterns["chainmode"]?.Flag ?? false,
            IgnoreGamma = patterns["ignore_gamma"]?.Flag ?? false,
            PostFile = patterns["post_file"] is { } postFile ? model.Input(postFile) : null,
        };
        connection.LoadPatterns(file, strength, options);
    }
}

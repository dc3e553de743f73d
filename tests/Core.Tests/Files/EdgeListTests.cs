namespace SpikeNet.Tests.Files;

public sealed class EdgeListTests : FileTest
{
    [Fact]
    public void KnownNamesCountBesideAnUnknownOne() =>
        Assert.Equal([new(0, 2, 5), new(1, 3, 7)], Entries(Open(Sample("target-first.csv"))));

    [Fact]
    public void PyNNsDelaysAreMilliseconds()
    {
        string path = Sample("pynn-connections.txt");
        Assert.True(EdgeList.ListsDelays(path));
        Assert.Equal([new(0, 1, 0.5f), new(1, 2, 0.25f)], Entries(Open(path)));
        Assert.Equal([new(0, 1, 1e-3f), new(1, 2, 2e-3f)], Entries(Open(path).OfDelays()));
        Assert.Empty(Log);
    }

    [Theory]
    [InlineData("# columns = ['i', 'j', 'delay', 'U', 'weight']\n1.0\t2.0\t1.5\t0.3\t0.5\n")]
    [InlineData("# columns = ('weight', 'delay')\n1 2 0.5 1.5\n")]
    [InlineData("pre,post,weight,delay\n1,2,0.5,0.0015\n")]
    [InlineData("Delay (ms);target;source;g\n1,5;2;1;0,5\n")]
    [InlineData("source_type,target_node_id,source_node_id,syn_weight,delay_ms\n9,2,1,0.5,1.5\n")]
    public void DelaysComeInSeconds(string text)
    {
        string path = Folder.Write("list.txt", text);
        Assert.True(EdgeList.IsEdgeList(path));
        Assert.Equal([new(1, 2, 0.5f)], Entries(Open(path)));
        Assert.Equal([new(1, 2, 1.5e-3f)], Entries(Open(path).OfDelays()));
        Assert.Empty(Log);
    }

    [Fact]
    public void ADelayOfSecondsIsDoubted()
    {
        Open(Folder.Write("e.csv", "pre,post,weight,delay\n1,2,0.5,1.5\n"));
        Assert.Matches("ambiguous.*'delay_ms'", Assert.Single(Log));
    }

    [Theory]
    [InlineData("Target,Type,Contacts\nDA1,Send,3\n", "'Type' is taken for it")]
    [InlineData("pre,post\n0,1\n", "every weight is 1")]
    public void WhatIsAssumedIsSaid(string text, string message)
    {
        Open(Folder.Write("e.csv", text));
        Assert.Contains(message, Assert.Single(Log));
    }

    [Fact]
    public void NamedCellsAreNumberedInOrderOfAppearance()
    {
        EdgeList list = Open(Sample("named-edges.csv"));
        Assert.Equal(["AVAL", "DA1", "DD1"], list.Names);
        Assert.Equal([new(0, 1, 3), new(1, 2, 12), new(0, 2, 1)], Entries(list));
        Assert.Equal((3, 3), (list.Rows, list.Columns));
    }

    [Theory]
    [InlineData("a b 1\nb a 1\n", "a", "b")]
    [InlineData("source,target\na,b\nb,a\n", "a", "b")]
    [InlineData("from\tto\tn\nL2 e\tL2, i\t1\nL2, i\tL2 e\t1\n", "L2 e", "L2, i")]
    [InlineData("pre,post,w\ne\u0301,b,1\nb,\u00E9,1\n", "\u00E9", "b")]
    [InlineData(
        "pre_root_id,post_root_id,n\n72057594062,72057594061,1\n72057594061,72057594062,1\n",
        "72057594062",
        "72057594061"
    )]
    public void NamesComeInManyForms(string text, string first, string second)
    {
        EdgeList list = Open(Folder.Write("e.csv", text));
        Assert.Equal([first, second], list.Names);
        Assert.Equal([new(0, 1, 1), new(1, 0, 1)], Entries(list));
    }

    [Theory]
    [InlineData("pre,post,a,b\n0,1,2,3\n", 1, "which is 'weight'")]
    [InlineData("a,b,2024\n0,1,2\n", 2, "first row has names")]
    [InlineData("pre,post,weight\na,b,1\n,b,1\n", 3, "each field")]
    [InlineData("pre post weight\na b 1\na b 2 1\n", 3, "quotes")]
    [InlineData("pre,post,weight,delay\n0,1,1,-1\n", 2, "cannot be a delay")]
    [InlineData("pre,post,weight,delay\n0,1,1,0.001\n0,2,1\n", 3, "a delay was expected")]
    public void RefusesWithFileLineAndCause(string text, long line, string cause) =>
        AssertRefused(() => Open(Folder.Write("e.csv", text)), "e.csv", line, cause);

    [Fact]
    public void AMatrixWithoutItsBannerIsNoEdgeList() =>
        Assert.False(EdgeList.IsEdgeList(Folder.Write("w.txt", "3 3 1\n1 2 0.5\n")));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AConnectionLoadsAnEdgeList(int ranks)
    {
        var options = new ConnectionOptions { Connectivity = Connectivity.FromFile(Sample("target-first.csv")) };
        var synapses = Jobs.Run(ranks, simulation =>
        {
            NeuronGroup cells = simulation.AddNeurons("cells", 6, new Tif());
            SparseConnection connection = simulation.Connect("listed", cells, cells, options);
            simulation.Run(0);
            return connection.AllSynapses();
        });
        Assert.Equal([(0, 2, 5f), (1, 3, 7f)], synapses);
    }

    private EdgeList Open(string path) => EdgeList.Open(path, new(), Log);

    private List<MatrixEntry> Entries(EdgeList list)
    {
        List<MatrixEntry> entries = [];
        list.OpenPart(0, Log).Drain(batch => entries.AddRange(batch));
        return entries;
    }
}

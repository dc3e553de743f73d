namespace Auryn.Net;

/// <summary>
/// Builds a connection's matrix when it is first needed, and holds back edits until then. So a model can be
/// planned or refused before it allocates, and a resumed run draws and reads nothing twice.
/// </summary>
internal sealed class SynapseStore
{
    private readonly SparseConnection connection;
    private readonly ConnectionOptions options;
    private readonly List<Action<ConnectionMatrix>> deferred = [];
    private ConnectionMatrix? matrix;
    private ConstructionMatrix? construction;
    private long repeatedPairs;
    private SynapseLoader? loader;
    private bool ranksHaveMet;
    private bool isFinal;
    private bool isHandedOut;

    public SynapseStore(SparseConnection connection, ConnectionOptions options, int states)
    {
        this.connection = connection;
        this.options = options;
        Check.That(
            states <= 1 || options.Matrix is MatrixType.Auto or MatrixType.ComplexMatrix,
            $"The rule keeps {states} states per synapse, which {options.Matrix.Name()} cannot hold. Use ComplexMatrix."
        );
        Builder = new(
            options.Matrix,
            new(connection.Source.Size, connection.Target.Own, connection.Source == connection.Target, connection.Key),
            states
        )
        {
            Limits = RowAndColumnLimits.Checked(options.MaxRowLength, options.MaxColumnLength),
            HasDelays = connection.Delays.AreDrawn,
        };
        if (states > 0)
        {
            options.Matrix.RequireIndividualWeights("a learning rule");
        }

        if (options.Weight.Value is null && !options.Connectivity.HasWeights)
        {
            RequireIndividualWeights("weights from a distribution");
        }
    }

    public MatrixBuilder Builder { get; private set; }

    public Connectivity Connectivity => options.Connectivity;

    public Initializer Weight => options.Weight;

    public bool IsBuilt => matrix is not null;

    /// <summary>Whether no program has named the storage or got hold of it.</summary>
    public bool IsFreeToRearrange => options.Matrix == MatrixType.Auto && !isHandedOut;

    /// <summary>Whether states beyond the weight came from files or a checkpoint.</summary>
    public bool HasStoredStates { get; private set; }

    /// <summary>The matrix. Building it here involves no other rank.</summary>
    public ConnectionMatrix Matrix
    {
        get
        {
            if (matrix is null)
            {
                connection.Blame(() => Build(together: false));
            }

            return matrix!;
        }
    }

    /// <summary>
    /// The matrix as a program sees it. A bitmask that was only chosen for speed gives way to one that can be edited.
    /// </summary>
    public SynapticMatrix Public
    {
        get
        {
            ConnectionMatrix editable = Editable();
            isHandedOut = true;
            if (isFinal || !options.Matrix.StartsInConstruction())
            {
                return editable;
            }

            construction ??= new(options.Matrix, editable);
            return construction;
        }
    }

    /// <summary>The number of synapses on all ranks, as far as it can be told without making them.</summary>
    public double ExpectedSynapses => loader?.Expected ?? Connectivity.ExpectedSynapses(Builder.Wiring);

    private SynapseLoader Loader => loader ??= new(connection.Target, Builder.Wiring, (FileConnectivity)Connectivity);

    private Network Network => connection.Network;

    public void RequireIndividualWeights(string purpose)
    {
        options.Matrix.RequireIndividualWeights(purpose);
        Builder = Builder with { States = Math.Max(Builder.States, 1) };
        Edit(_ => Editable().UseIndividualWeights(purpose));
    }

    public void Edit(Action<ConnectionMatrix> edit)
    {
        if (matrix is null)
        {
            deferred.Add(edit);
        }
        else
        {
            edit(matrix);
        }
    }

    /// <summary>Collective: finds what the connection's files hold, so that planning it opens none.</summary>
    public void SurveyFiles()
    {
        if (CanLoadTogether())
        {
            connection.Blame(Loader.Survey);
        }
    }

    /// <summary>This rank's synapses of a file.</summary>
    /// <param name="file">The weights, or a further value of the same synapses.</param>
    /// <param name="together">Whether all ranks make this call, which is then collective.</param>
    public ListedSynapses Read(FileConnectivity file, bool together) => Loader.Read(file, together);

    /// <summary>Collective: the matrix. Ranks that build it together read each file of a set once.</summary>
    public ConnectionMatrix BuildTogether()
    {
        if (CanLoadTogether())
        {
            connection.Blame(() => Build(together: true));
        }

        ranksHaveMet = true;
        return Matrix;
    }

    /// <summary>Collective: builds the matrix in the form in which it runs.</summary>
    public void Finish()
    {
        if (isFinal)
        {
            return;
        }

        ConnectionMatrix own = BuildTogether();
        var summary = new Summary(own.SynapseCount, repeatedPairs, own.SharedWeight);
        Summary[] all = [.. Network.Ranks.Gather(Collective.Build, [summary]).SelectMany(rank => rank)];
        int distinctWeights = all.Where(rank => rank.Synapses > 0).DistinctBy(rank => rank.SharedWeight).Count();
        if (options.Matrix.IsGlobal() && distinctWeights > 1)
        {
            options.Matrix.RequireIndividualWeights("unequal weights");
        }

        EndConstruction();
        connection.Delays.Agree();
        long repeats = all.Sum(rank => rank.RepeatedPairs);
        Network.Log.Note(
            $"{connection}: {all.Sum(rank => rank.Synapses)} synapses in {Matrix.Type.Name()}"
                + (Matrix.HasSharedWeight && !Matrix.Type.IsGlobal() ? " with one weight" : "")
                + (options.Matrix == MatrixType.Auto ? ", chosen for speed" : "")
                + (connection.Delays.AreSeveral ? $", with delays of {connection.Delays.Range} steps" : "")
                + (repeats > 0 ? $"; {repeats} repeat a pair, and are synapses of their own" : "")
        );
    }

    /// <summary>Takes the synapses of a checkpoint, in place of the connectivity and of all edits so far.</summary>
    public void Restore(Connectivity synapses)
    {
        deferred.Clear();
        Adopt((Builder with { Limits = default }).Build(synapses, 0, out _));
        ranksHaveMet = true;
        isFinal = true;
        HasStoredStates = true;
        construction?.BecomeViewOf(matrix!);
    }

    /// <summary>Collective. A program may have asked one rank alone for the matrix, which has then read all.</summary>
    private bool CanLoadTogether() =>
        !ranksHaveMet
        && Connectivity is FileConnectivity
        && Network.Ranks.Gather(Collective.Load, [IsBuilt]).All(rank => rank is not [true]);

    private void Build(bool together)
    {
        Connectivity synapses = Connectivity is FileConnectivity weights ? Read(weights, together) : Connectivity;
        ConnectionMatrix built = (Builder with { IsDraft = true }).Build(synapses, options.Weight, out repeatedPairs);
        if (built is ComplexMatrix complex && Connectivity is FileConnectivity file)
        {
            string[] names = connection.Plasticity?.Layout.StateNames ?? [];
            HasStoredStates = file.ReadFurtherStates(complex, Builder.Wiring, names, state => Read(state, together));
        }

        Adopt(built);
        Action<ConnectionMatrix>[] edits = [.. deferred];
        deferred.Clear();
        Array.ForEach(edits, Edit);
        connection.Delays.Assign(together);
    }

    private void EndConstruction()
    {
        if (Matrix is DynamicMatrix && options.Matrix == MatrixType.Sparse)
        {
            Adopt(Builder.Convert(Matrix, MatrixType.Sparse));
        }

        construction?.BecomeViewOf(Matrix);
        isFinal = true;
    }

    public ConnectionMatrix Editable()
    {
        if (Matrix is BitmaskMatrix && options.Matrix == MatrixType.Auto)
        {
            Network.Log.Detail($"{connection}: the bitmask becomes a SimpleMatrix, so that it can be edited.");
            Adopt(Builder.Convert(Matrix, MatrixType.SimpleMatrix));
        }

        return Matrix;
    }

    public void Adopt(ConnectionMatrix built)
    {
        matrix = built;
        built.Changed = Network.Changed;
        Network.Changed();
    }

    private readonly record struct Summary(long Synapses, long RepeatedPairs, float SharedWeight);
}

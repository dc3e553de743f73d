namespace Auryn.Net;

/// <summary>Fills any storage from any connectivity, and chooses the storage if none is named.</summary>
/// <param name="Type">The type that was asked for.</param>
/// <param name="Wiring">The groups to join.</param>
/// <param name="States">The states that each synapse needs of its own: 0 if one shared weight will do.</param>
internal sealed record MatrixBuilder(MatrixType Type, Wiring Wiring, int States)
{
    /// <summary>From this share of its padded bits on, a bitmask propagates faster than compressed rows.</summary>
    private const double BitmaskDensity = 0.07;

    public RowAndColumnLimits Limits { get; init; }

    /// <summary>Whether Brian's sparse kind is still under construction, and so takes inserts.</summary>
    public bool IsDraft { get; init; }

    /// <summary>Whether each synapse will get a delay, which a bitmask has no place for.</summary>
    public bool HasDelays { get; init; }

    /// <summary>The type for one rank's share; the one that was asked for unless that is Auto.</summary>
    public MatrixType Choose(int targets, double synapses, bool suitsBitmask)
    {
        if (Type != MatrixType.Auto)
        {
            return Type;
        }

        if (States > 1)
        {
            return MatrixType.ComplexMatrix;
        }

        bool isDense = synapses > BitmaskDensity * 32 * BitRows.WordsFor(targets) * Wiring.Sources;
        return States == 0 && !HasDelays && suitsBitmask && isDense
            ? MatrixType.BitmaskGlobalG
            : MatrixType.SimpleMatrix;
    }

    public ConnectionMatrix Build(Connectivity connectivity, Initializer weight, out long repeatedPairs)
    {
        RowAndColumnLimits own = connectivity.Limits(Wiring);
        var limits = new RowAndColumnLimits(Limits.Row ?? own.Row, Limits.Column ?? own.Column);
        bool drawn = weight.Value is null && !connectivity.HasWeights;
        var survey = new MatrixSurvey(connectivity, Wiring, weight.Value ?? 0, countColumns: limits.Column is not null);
        Enforce(limits, survey, connectivity);
        if (survey.CommonWeight is null)
        {
            Type.RequireIndividualWeights("unequal weights");
        }

        bool equalWeights = survey.CommonWeight is not null && !drawn;
        MatrixType type = Choose(Wiring.Targets.Count, survey.Synapses, equalWeights && !connectivity.MayRepeatPairs);
        long[]? room = connectivity.IsUserCode ? survey.RowLengths.Read()[1..].ToArray() : null;
        ConnectionMatrix matrix = Allocate(type, survey, Wiring.Targets.IsWhole ? limits.Row : null);
        matrix.SharedWeight = survey.CommonWeight ?? 0;
        if (!type.IsGlobal() && !(type == MatrixType.SimpleMatrix && equalWeights && States == 0))
        {
            // Placing misses the cache for each array that it writes, so weights that are drawn come later.
            matrix.States = drawn && matrix is SimpleMatrix ? [] : [matrix.NewState()];
        }
        else if (type.IsDense() && connectivity.MayRepeatPairs)
        {
            // The count is right, but a repeat could hide a missing pair.
            Fill(new BitmaskMatrix(type, Wiring.Sources, Wiring.Targets, survey.Synapses), connectivity, 0, null);
        }

        repeatedPairs = Fill(matrix, connectivity, weight.Value ?? 0, room);
        if (drawn)
        {
            matrix.States = matrix.HasSharedWeight ? [matrix.NewState()] : matrix.States;
            matrix.Draw(
                weight,
                RandomSource.Key(Wiring.Key, "weight"),
                new(0, Wiring.Sources),
                new(0, Wiring.Targets.Size)
            );
        }

        if (matrix is ComplexMatrix complex)
        {
            complex.StatesInUse = Math.Max(States, 1);
            complex.StateCount = complex.StatesInUse;
            (connectivity as MatrixConnectivity)?.CopyFurtherStates(complex);
        }

        // Whether a file repeats a pair is known only now.
        bool couldBeBitmask =
            Type == MatrixType.Auto
            && !type.IsBitmask()
            && Choose(Wiring.Targets.Count, survey.Synapses, equalWeights && repeatedPairs == 0).IsBitmask();
        return couldBeBitmask ? Convert(matrix, MatrixType.BitmaskGlobalG) : matrix;
    }

    /// <summary>The same synapses in another storage.</summary>
    public ConnectionMatrix Convert(ConnectionMatrix matrix, MatrixType type) =>
        (this with { Type = type, Limits = default }).Build(new MatrixConnectivity(matrix), matrix.SharedWeight, out _);

    private void Enforce(RowAndColumnLimits limits, MatrixSurvey survey, Connectivity connectivity)
    {
        if (limits.Row is int rowLimit)
        {
            // The limit is on whole rows, so that a model is refused on any number of ranks or on none.
            Connectivity? whole = Wiring.Targets.IsWhole ? null : connectivity.WholeRows;
            Wiring allTargets = Wiring with { Targets = Partition.Whole(Wiring.Targets.Size) };
            MatrixSurvey rows = whole is null ? survey : new(whole, allTargets, 0, countColumns: false);
            rows.RequireRowsWithin(rowLimit);
        }

        if (limits.Column is int columnLimit)
        {
            survey.RequireColumnsWithin(columnLimit, Wiring.Targets);
        }
    }

    private ConnectionMatrix Allocate(MatrixType type, MatrixSurvey survey, int? maxRowLength) =>
        type switch
        {
            _ when type.IsRagged() => new RaggedMatrix(
                type,
                Wiring.Sources,
                Wiring.Targets,
                maxRowLength ?? survey.LongestRow,
                survey.Synapses
            ),
            _ when type.IsDense() => new DenseMatrix(type, Wiring.Sources, Wiring.Targets, survey.Synapses),
            _ when type.IsBitmask() => new BitmaskMatrix(type, Wiring.Sources, Wiring.Targets, survey.Synapses),
            _ when type == MatrixType.Dynamic || (type == MatrixType.Sparse && IsDraft) => new DynamicMatrix(
                type,
                Wiring.Targets,
                survey.RowLengths,
                survey.Synapses
            ),
            MatrixType.ComplexMatrix => new ComplexMatrix(Wiring.Targets, survey),
            _ => new SimpleMatrix(type, Wiring.Targets, survey),
        };

    private long Fill(ConnectionMatrix matrix, Connectivity connectivity, float weight, long[]? room)
    {
        const string Unrepeatable =
            "The snippet built other rows the second time. "
            + "Keep its state in the row-build state, and draw from RowBuilder.Random.";
        var sink = new SynapseSink(weight, synapses =>
        {
            // Placing writes through pointers, so a row must not outgrow what the survey found.
            foreach (MatrixEntry synapse in room is null ? [] : synapses)
            {
                Check.That(room![synapse.Row] > 0, Unrepeatable);
                room[synapse.Row]--;
            }

            matrix.Place(synapses);
        });
        connectivity.Emit(Wiring, sink);
        sink.Flush();
        Check.That(room is null || !room.AsSpan().ContainsAnyExcept(0), Unrepeatable);
        return matrix.EndPlacing();
    }
}

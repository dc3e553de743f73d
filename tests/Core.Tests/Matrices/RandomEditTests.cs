using CsCheck;

namespace SpikeNet.Tests.Matrices;

/// <summary>Each storage against a plain dictionary.</summary>
public sealed class RandomEditTests : MatrixTest
{
    private const int Rows = 6,
        Columns = 19;

    private static readonly Gen<Edit[]> Edits = Gen.Select(
        Gen.Enum<Operation>(),
        Gen.Int[0, Rows - 1],
        Gen.Int[0, Columns - 1],
        Gen.Int[-3, 3],
        (operation, pre, post, value) => new Edit(operation, pre, post, value / 2f)
    ).Array[10, 50];

    private enum Operation
    {
        Set,
        Remove,
        FillRow,
        SetColumn,
        ScaleRow,
        ScaleColumn,
        ScaleAll,
    }

    public static TheoryData<MatrixType> Types => [.. AllTypes];

    [Theory]
    [MemberData(nameof(Types))]
    public void EditsMatchADictionary(MatrixType type) =>
        ForAll(Gen.Select(Edits, Edits, Gen.Int[1, 3], Gen.Int[0, 2]), 12, sample =>
        {
            // A dry run is one rank of a job whose others never answer, so no edit may wait for them.
            (Edit[] before, Edit[] after, int ranks, int rank) = sample;
            using var simulation = new Simulation(new() { Communicator = Communicator.DryRun(rank % ranks, ranks) });
            double density = SparseTypes.Contains(type) ? 0.4 : 1;
            SparseConnection connection = Wire(
                simulation,
                Rows,
                Columns,
                new() { Matrix = type, Connectivity = Connectivity.FixedProbability(density) }
            );
            var model = new Model(connection, type);
            model.Apply(before, underConstruction: type.StartsInConstruction());
            connection.Build();
            model.Apply(after, underConstruction: false);
        });

    [Fact]
    public void PushesMatchAList() =>
        ForAll(
            Gen.Select(Gen.Select(Gen.Int[-1, 2], Gen.Int[-1, Columns]).Array[0, 40], Gen.Int[0, 12], Gen.Bool),
            200,
            sample =>
            {
                ((int, int)[] moves, int capacity, bool complex) = sample;
                SimpleMatrix matrix = complex
                    ? new ComplexMatrix(Rows, Columns, capacity, states: 2)
                    : new SimpleMatrix(Rows, Columns, capacity);
                Dictionary<(int Pre, int Post), float> expected = [];
                (int Pre, int Post) last = (0, -1);
                foreach ((int down, int post) in moves)
                {
                    (int Pre, int Post) pair = (last.Pre + down, post);
                    if (
                        pair.CompareTo(last) < 0
                        || pair.Pre >= Rows
                        || post is < 0 or Columns
                        || expected.Count == capacity
                    )
                    {
                        Assert.Throws<InputException>(() => matrix.Push(pair.Pre, post, 9));
                    }
                    else if (pair != last)
                    {
                        matrix.Push(pair.Pre, post, expected[last = pair] = expected.Count + 1);
                    }

                    AssertHolds(expected, matrix);
                }
            }
        );

    private static void AssertHolds(Dictionary<(int Pre, int Post), float> expected, SynapticMatrix matrix)
    {
        List<KeyValuePair<(int, int), float>> iterated = [];
        ConnectionVector[] columns = [.. Enumerable.Range(0, Columns).Select(matrix.GetColumn)];
        for (int pre = 0; pre < Rows; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                iterated.Add(new((pre, synapse.Post), synapse.Weight));
            }

            ConnectionVector row = matrix[pre, ..];
            for (int post = 0; post < Columns; post++)
            {
                bool present = expected.TryGetValue((pre, post), out float weight);
                Assert.True(
                    (present, weight, weight, weight)
                        == (matrix.Contains(pre, post), matrix[pre, post], row[post], columns[post][pre])
                );
            }
        }

        Assert.Equal(expected.Count, matrix.Count);
        AssertSame(
            expected.OrderBy(entry => entry.Key).Select(entry => (entry.Key, entry.Value)),
            iterated.Select(entry => (entry.Key, entry.Value)),
            "rows"
        );
    }

    private sealed record Edit(Operation Operation, int Pre, int Post, float Value);

    private sealed class Model(SparseConnection connection, MatrixType type)
    {
        private readonly SynapticMatrix matrix = connection.Matrix;
        private Dictionary<(int Pre, int Post), float> weights = connection
            .AllSynapses()
            .ToDictionary(synapse => (synapse.Pre, synapse.Post), synapse => synapse.Value);

        public void Apply(Edit[] edits, bool underConstruction)
        {
            bool linesInsert = underConstruction || (type.IsDense() && !type.IsGlobal()),
                canRewire = linesInsert || type == MatrixType.Dynamic;
            foreach (Edit edit in edits)
            {
                Dictionary<(int Pre, int Post), float> next = new(weights);
                Action act = Predict(edit, next, linesInsert);
                bool rewires = edit.Operation == Operation.Remove || next.Count != weights.Count;
                bool splitsWeight =
                    type.IsGlobal() && edit.Operation != Operation.ScaleAll && next.Except(weights).Any();
                if ((rewires && !canRewire) || splitsWeight)
                {
                    Assert.Throws<InputException>(act);
                }
                else
                {
                    act();
                    weights = next;
                }

                AssertHolds(weights, matrix);
            }
        }

        /// <summary>Makes an edit in a dictionary, and returns the same edit of the matrix.</summary>
        private Action Predict(Edit edit, Dictionary<(int Pre, int Post), float> next, bool linesInsert)
        {
            (_, int i, int j, float value) = edit;
            void Change(Func<int, int, bool> chosen, Func<int, float, float> change, bool inserts = false)
            {
                foreach (
                    (int pre, int post) in Enumerable.Range(0, Rows * Columns).Select(n => (n / Columns, n % Columns))
                )
                {
                    bool present = next.TryGetValue((pre, post), out float old);
                    if (
                        chosen(pre, post)
                        && connection.Target.Owns(post)
                        && (present || inserts || (linesInsert && change(pre, 0) != 0))
                    )
                    {
                        next[(pre, post)] = change(pre, old);
                    }
                }
            }

            switch (edit.Operation)
            {
                case Operation.Set:
                    Change((pre, post) => (pre, post) == (i, j), (_, _) => value, inserts: true);
                    return () => matrix[i, j] = value;
                case Operation.Remove:
                    next.Remove((i, j));
                    return () => matrix.Remove(i, j);
                case Operation.FillRow:
                    Change((pre, _) => pre == i, (_, _) => value);
                    return () => matrix[i, ..] = value;
                case Operation.SetColumn:
                    Change((_, post) => post == j, (pre, _) => pre * value);
                    return () => matrix[.., j] = value * new DenseConnectionVector(0, 1, 2, 3, 4, 5);
                case Operation.ScaleRow:
                    Change((pre, _) => pre == i, (_, old) => old * value);
                    return () => matrix[i, ..] *= value;
                case Operation.ScaleColumn:
                    Change((_, post) => post == j, (_, old) => old * value);
                    return () => matrix[.., j] *= value;
                default:
                    Change((_, _) => true, (_, old) => old * -2);
                    return () => connection.ScaleWeights(-2);
            }
        }
    }
}

namespace Auryn.Net;

/// <summary>
/// The exact step of <c>dx/dt = M x + b</c>. It adds <c>Q (M x + b)</c>, where Q is the integral of <c>exp(M s)</c>
/// over the step. The host finds Q as numbers, with no eigenvalues, so equal time constants are no special case.
/// </summary>
internal sealed class Propagator
{
    private const int SeriesTerms = 14;

    private readonly int size;
    private readonly Expr[] matrix;
    private readonly Evaluator coefficients;
    private readonly Dictionary<string, int> entryOfSymbol = [];

    /// <param name="system">Equations for which <see cref="FirstMisfit"/> finds nothing.</param>
    public Propagator(IReadOnlyList<Derivative> system)
    {
        size = system.Count;
        Expr[][] rows = [.. system.Select(x => RowOf(x, system)!)];
        matrix = [.. rows.SelectMany(row => row[..size])];
        coefficients = new(matrix);
        Increments = [.. Enumerable.Range(0, size).Select(row => IncrementOf(row, rows, system))];
    }

    public Expr[] Increments { get; }

    public bool DiffersPerNeuron => Array.Exists(matrix, entry => entry.Varies == Varies.PerNeuron);

    /// <summary>The first equation that is not linear with constant coefficients, or null.</summary>
    public static Derivative? FirstMisfit(IReadOnlyList<Derivative> system) =>
        system.FirstOrDefault(x => RowOf(x, system) is null);

    /// <summary>Where a symbol is in the result of <see cref="Solve"/>, or null if it is no entry of Q.</summary>
    public int? EntryOf(Expr symbol) => entryOfSymbol.TryGetValue(symbol.Name!, out int entry) ? entry : null;

    /// <summary>Q, row by row: a series for a short time, which is then doubled until it is the step.</summary>
    /// <param name="valueOf">The values of the parameters.</param>
    /// <param name="dt">The step.</param>
    /// <param name="sharedOnly">Leave out what differs between neurons, and get only the entries that do not.</param>
    public double[] Solve(Func<Expr, double> valueOf, double dt, bool sharedOnly)
    {
        double[] m = coefficients.Run(symbol => sharedOnly && symbol.Varies != Varies.Never ? 0 : valueOf(symbol));
        for (int entry = 0; sharedOnly && entry < m.Length; entry++)
        {
            m[entry] = matrix[entry].Varies == Varies.Never ? m[entry] : 0;
        }

        double norm = m.Sum(Math.Abs) * dt;
        int doublings = norm > 0.25 && double.IsFinite(norm) ? Math.ILogB(norm) + 3 : 0;
        double time = Math.ScaleB(dt, -doublings);
        double[] q = new double[m.Length];
        for (int term = SeriesTerms; term > 0; term--)
        {
            q = Product(m, q, time / term, onDiagonal: time / term);
        }

        for (int doubled = 0; doubled < doublings; doubled++)
        {
            q = Product(q, Product(m, q, 1, onDiagonal: 2), 1, onDiagonal: 0);
        }

        return q;
    }

    /// <summary>An equation's coefficient of each variable, and last what remains; null if it has no such form.</summary>
    private static Expr[]? RowOf(Derivative equation, IReadOnlyList<Derivative> system)
    {
        List<Expr> row = [];
        Expr rest = equation.Rate;
        foreach (Derivative x in system)
        {
            if (Linear.In(rest, x.Variable) is not { Slope.Varies: <= Varies.PerNeuron } split)
            {
                return null;
            }

            row.Add(split.Slope);
            rest = split.Offset;
        }

        return rest.Varies.HasFlag(Varies.PerStep) || rest.Nodes().Exists(node => node.IsRandom)
            ? null
            : [.. row, rest];
    }

    private Expr IncrementOf(int row, Expr[][] rows, IReadOnlyList<Derivative> system)
    {
        List<int> sources = SourcesOf(row);
        bool differs = sources.Exists(k => Array.Exists(rows[k][..size], entry => entry.Varies != Varies.Never));
        Expr increment = 0;
        for (int column = size; column >= 0; column--)
        {
            Expr factor = 0;
            foreach (int k in sources)
            {
                string name = $"Q {row} {k}";
                entryOfSymbol[name] = (row * size) + k;
                factor += Expr.Symbol(name, differs ? Varies.PerNeuron : Varies.Never) * rows[k][column];
            }

            increment += column == size ? factor : factor * system[column].Variable;
        }

        return increment;
    }

    /// <summary>The variables that act on one, however indirectly. Its other entries of Q are 0.</summary>
    private List<int> SourcesOf(int row)
    {
        List<int> sources = [row];
        for (int at = 0; at < sources.Count; at++)
        {
            int from = sources[at];
            IEnumerable<int> direct = Enumerable.Range(0, size).Where(column => !matrix[(from * size) + column].Is(0));
            sources.AddRange([.. direct.Except(sources)]);
        }

        return sources;
    }

    /// <summary><c>scale * left * right + onDiagonal * I</c>.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double[] Product(double[] left, double[] right, double scale, double onDiagonal)
    {
        double[] product = new double[size * size];
        for (int entry = 0; entry < product.Length; entry++)
        {
            (int row, int column) = Math.DivRem(entry, size);
            double sum = 0;
            for (int k = 0; k < size; k++)
            {
                sum += left[(row * size) + k] * right[(k * size) + column];
            }

            product[entry] = (scale * sum) + (row == column ? onDiagonal : 0);
        }

        return product;
    }
}

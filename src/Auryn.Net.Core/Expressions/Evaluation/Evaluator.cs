using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Evaluates resolved expressions in double precision, each shared part once. Any number of threads may use it.
/// </summary>
internal sealed class Evaluator
{
    private const int MostOnStack = 256;

    private readonly List<Expr> inputs = [];
    private readonly Step[] steps;
    private readonly int[] results;

    /// <param name="expressions">What to evaluate.</param>
    public Evaluator(params IEnumerable<Expr> expressions)
    {
        List<Step> listed = [];
        Dictionary<ulong, int> placeOf = [];
        results = [.. expressions.Select(List)];
        steps = [.. listed];

        int List(Expr node)
        {
            if (placeOf.TryGetValue(node.Fingerprint, out int known))
            {
                return known;
            }

            int[] operands = Array.ConvertAll(node.Operands, List);
            if (node.Operation == Operation.Symbol || node.IsRandom)
            {
                operands = [inputs.Count];
                inputs.Add(node);
            }

            listed.Add(new(node, operands.FirstOrDefault(), operands.ElementAtOrDefault(1), operands.LastOrDefault()));
            return placeOf[node.Fingerprint] = listed.Count - 1;
        }
    }

    /// <summary>The symbols and random draws whose values the caller supplies, in their order.</summary>
    public IReadOnlyList<Expr> Inputs => inputs;

    public static double ValueOf(Expr expression, Func<Expr, double> valueOfInput) =>
        new Evaluator(expression).Run(valueOfInput)[0];

    public double[] Run(Func<Expr, double> valueOfInput)
    {
        double[] values = new double[results.Length];
        Run([.. inputs.Select(valueOfInput)], values);
        return values;
    }

    /// <summary>Gives a value for each expression.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Run(ReadOnlySpan<double> given, Span<double> values)
    {
        double[]? rented = steps.Length > MostOnStack ? ArrayPool<double>.Shared.Rent(steps.Length) : null;
        Span<double> all = rented ?? stackalloc double[steps.Length];
        for (int at = 0; at < steps.Length; at++)
        {
            (Expr node, int a, int b, int c) = steps[at];
            all[at] = node.Operation switch
            {
                Operation.Number => node.Number,
                Operation.Symbol or Operation.Uniform or Operation.Normal => given[a],
                Operation.Series => node.Series!.At(all[a]),
                _ => Arithmetic.Apply(node.Operation, all[a], all[b], all[c]),
            };
        }

        for (int at = 0; at < results.Length; at++)
        {
            values[at] = all[results[at]];
        }

        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }
    }

    /// <summary>Evaluates the first expression for many cases, an operation at a time.</summary>
    /// <param name="given">For each input in turn, as many values as there are cases.</param>
    /// <param name="values">A value for each case.</param>
    [MethodImpl(AggressiveOptimization)]
    public void RunMany(ReadOnlySpan<double> given, Span<double> values)
    {
        int count = values.Length;
        int vectors = (count + Vector<double>.Count - 1) / Vector<double>.Count;
        Vector<double>[] all = ArrayPool<Vector<double>>.Shared.Rent(steps.Length * vectors);
        for (int at = 0; at < steps.Length; at++)
        {
            (Expr node, int a, int b, int c) = steps[at];
            if (node.Operation == Operation.Number)
            {
                ValuesOf(at).Fill(new(node.Number));
            }
            else if (node.Operands.Length == 0)
            {
                given.Slice(a * count, count).CopyTo(MemoryMarshal.Cast<Vector<double>, double>(ValuesOf(at)));
            }
            else
            {
                BulkArithmetic.Apply(node, ValuesOf(a), ValuesOf(b), ValuesOf(c), ValuesOf(at));
            }
        }

        MemoryMarshal.Cast<Vector<double>, double>(ValuesOf(results[0]))[..count].CopyTo(values);
        ArrayPool<Vector<double>>.Shared.Return(all);

        Span<Vector<double>> ValuesOf(int step) => all.AsSpan(step * vectors, vectors);
    }

    /// <summary>A node, and the places of its operands or its input.</summary>
    private readonly record struct Step(Expr Node, int A, int B, int C);
}

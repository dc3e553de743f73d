using System.Buffers;
using System.Numerics.Tensors;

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
        double[] all = ArrayPool<double>.Shared.Rent(steps.Length * count);
        for (int at = 0; at < steps.Length; at++)
        {
            (Expr node, int a, int b, int c) = steps[at];
            Span<double> result = all.AsSpan(at * count, count);
            if (node.Operation == Operation.Number)
            {
                result.Fill(node.Number);
            }
            else if (node.Operands.Length == 0)
            {
                given.Slice(a * count, count).CopyTo(result);
            }
            else
            {
                Apply(node, all.AsSpan(a * count, count), all.AsSpan(b * count, count), all.AsSpan(c * count), result);
            }
        }

        all.AsSpan(results[0] * count, count).CopyTo(values);
        ArrayPool<double>.Shared.Return(all);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Apply(Expr node, Span<double> a, Span<double> b, Span<double> c, Span<double> result)
    {
        switch (node.Operation)
        {
            case Operation.Negate:
                TensorPrimitives.Negate<double>(a, result);
                break;
            case Operation.Abs:
                TensorPrimitives.Abs<double>(a, result);
                break;
            case Operation.Add:
                TensorPrimitives.Add<double>(a, b, result);
                break;
            case Operation.Subtract:
                TensorPrimitives.Subtract<double>(a, b, result);
                break;
            case Operation.Multiply:
                TensorPrimitives.Multiply<double>(a, b, result);
                break;
            case Operation.Power when node.Right.Is(2):
                TensorPrimitives.Multiply<double>(a, a, result);
                break;
            case Operation.Divide:
                TensorPrimitives.Divide<double>(a, b, result);
                break;
            default:
                for (int at = 0; at < result.Length; at++)
                {
                    result[at] = node.Series?.At(a[at]) ?? Arithmetic.Apply(node.Operation, a[at], b[at], c[at]);
                }

                break;
        }
    }

    /// <summary>A node, and the places of its operands or its input.</summary>
    private readonly record struct Step(Expr Node, int A, int B, int C);
}

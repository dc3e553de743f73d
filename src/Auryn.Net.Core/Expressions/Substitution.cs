namespace Auryn.Net;

/// <summary>Replaces leaves in several expressions, and keeps what they share shared.</summary>
/// <param name="replacementOf">What stands for a leaf, or null to keep it. It is asked once per leaf.</param>
internal sealed class Substitution(Func<Expr, Expr?> replacementOf)
{
    private readonly Dictionary<Expr, Expr> done = [];

    public Expr Apply(Expr node)
    {
        if (!done.TryGetValue(node, out Expr? result))
        {
            result =
                node.Operands.Length == 0
                    ? replacementOf(node) ?? node
                    : node.With(Array.ConvertAll(node.Operands, Apply));
            done[node] = result;
        }

        return result;
    }
}

namespace Auryn.Net;

/// <summary>
/// What a step adds to each variable of a neuron. While it is refractory, the other variables must see the held ones
/// stand still within the step too.
/// </summary>
internal sealed class HeldIntegration
{
    /// <summary>1 for a neuron that is refractory in this step, and otherwise 0.</summary>
    public static readonly Expr IsHeld = NeuronNames.Variable("is held");

    private readonly string[] held;

    public HeldIntegration(IntegrationMethod method, Derivative[] system, string[] held)
    {
        this.held = held;
        Derivative[] free = Array.FindAll(system, x => !held.Contains(x.Variable.Name));
        bool isCoupled = Array.Exists(free, x => ReadsHeld(x.Rate));
        if (method == IntegrationMethod.Exact)
        {
            Derivative[] twins = isCoupled ? TwinsWhileHeld(system) : [];
            Propagator = new([.. system, .. twins]);
            Increments = Propagator.Increments[..system.Length];
            for (int at = 0; at < twins.Length; at++)
            {
                if (free.Contains(system[at]) && ReadsHeld(Increments[at]))
                {
                    Expr whileHeld = WithoutTwins(Propagator.Increments[system.Length + at]);
                    Increments[at] = Expr.Where(IsHeld, whileHeld, Increments[at]);
                }
            }
        }
        else
        {
            bool looksAhead = isCoupled && method is (IntegrationMethod.Rk2 or IntegrationMethod.Rk4);
            Increments = Integration.Increments(method, looksAhead ? Array.ConvertAll(system, Stopped) : system);
        }
    }

    public Propagator? Propagator { get; }

    public Expr[] Increments { get; }

    private static Expr TwinOf(Expr variable) => NeuronNames.Variable($"{variable.Name}~");

    private static Expr WithoutTwins(Expr expression) =>
        expression.Replace(leaf => leaf.Name is [.. var name, '~'] ? NeuronNames.Variable(name) : null);

    /// <summary>A copy of the system under other names, in which the held variables have the rate 0.</summary>
    private Derivative[] TwinsWhileHeld(Derivative[] system)
    {
        var toTwins = new Substitution(leaf =>
            Array.Exists(system, x => x.Variable.Name == leaf.Name) ? TwinOf(leaf) : null
        );
        Expr RateOf(Derivative x) => held.Contains(x.Variable.Name) ? 0 : toTwins.Apply(x.Rate);
        return Array.ConvertAll(system, x => new Derivative(TwinOf(x.Variable), RateOf(x), x.Place));
    }

    private bool ReadsHeld(Expr expression) => expression.Nodes().Exists(node => held.Contains(node.Name));

    private Derivative Stopped(Derivative x) =>
        held.Contains(x.Variable.Name) ? new(x.Variable, Expr.Where(IsHeld, 0, x.Rate), x.Place) : x;
}

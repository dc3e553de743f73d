namespace Auryn.Net;

/// <summary>
/// A stimulus whose parameters may depend on <c>i</c>, <c>N</c>, <c>t</c> and series. Each kind does what its namesake
/// with plain numbers does, with other random numbers.
/// </summary>
public sealed class EquationInput : IStimulusModel, ITextModel
{
    private const string Amount = "amount";
    private const string Leak = "leak";

    private readonly string amount;
    private readonly TextParameters given;
    private EquationNeuron? driver;

    private EquationInput(string name, string amount, TextParameters given)
    {
        Name = name;
        this.amount = amount;
        this.given = given;
    }

    /// <summary>The series that the parameters may use as <c>name(t)</c>.</summary>
    public IDictionary<string, TimeSeries> Series { get; private init; } = new Dictionary<string, TimeSeries>();

    string ITextModel.Name => Name;

    TextParameters ITextModel.Given => given;

    IEnumerable<KeyValuePair<string, string>> ITextModel.Facts =>
        Driver.Checked.Facts.Where(fact => fact.Key.StartsWith("the series", StringComparison.Ordinal));

    object ITextModel.Code => Driver.Compiled.Code;

    SlotTable ITextModel.Slots => Driver.Compiled.Slots;

    internal string Name { get; }

    private EquationNeuron Driver => driver ?? throw new InvalidOperationException($"{Name} has not been prepared.");

    /// <summary>As <see cref="PoissonInput"/>. A rate below 0 counts as 0.</summary>
    public static EquationInput Poisson(Initializer rate, Initializer weight) =>
        new(nameof(PoissonInput), "weight * poisson(rate * dt)", Named(new() { ["rate"] = rate, ["weight"] = weight }));

    /// <summary>As <see cref="CurrentInput"/>.</summary>
    public static EquationInput Current(Initializer amplitude) =>
        new(nameof(CurrentInput), $"amplitude * {Leak}", Named(new() { ["amplitude"] = amplitude }));

    /// <summary>As <see cref="NoiseInput"/>.</summary>
    public static EquationInput Noise(Initializer mean, Initializer sigma) =>
        new(
            nameof(NoiseInput),
            $"mean * {Leak} + sigma * sqrt(2 * {Leak}) * randn()",
            Named(new() { ["mean"] = mean, ["sigma"] = sigma })
        );

    ITextModel ITextModel.With(TextParameters parameters) =>
        new EquationInput(Name, amount, parameters) { Series = new Dictionary<string, TimeSeries>(Series) };

    /// <summary>The engine adds 1 times the amounts that <see cref="Compile"/> leaves.</summary>
    StimulusLaw IStimulusModel.Prepare(double dt, float? k, out float[] table) =>
        StimulusLaw.Noise(1, 0, amount.Contains(Leak, StringComparison.Ordinal) && k is null ? null : 1, out table);

    /// <summary>Makes a silent neuron whose reset, in every step, leaves the amount in its first variable.</summary>
    /// <param name="layout">Where it declares its variables.</param>
    /// <param name="size">The size of the target.</param>
    /// <param name="k">What one step of a current of 1 adds.</param>
    /// <param name="chosen">1 for each neuron that is stimulated, and 0 for the others.</param>
    internal CompiledNeuron Compile(NeuronLayout layout, int size, float? k, Initializer chosen)
    {
        driver = new(Name)
        {
            Threshold = "True",
            Reset = $"{Amount} = chosen * ({amount})",
            State = { [Amount] = 0 },
            IsSilent = true,
        };
        driver.Parameters["chosen"] = chosen;
        driver.Parameters[Leak] = k ?? 0;
        foreach (string name in given.Names)
        {
            driver.Parameters[name] = given[name];
        }

        foreach ((string name, TimeSeries series) in Series)
        {
            driver.Series[name] = series;
        }

        return driver.Prepare(layout, size);
    }

    private static TextParameters Named(Dictionary<string, Initializer> parameters) => new(parameters);
}

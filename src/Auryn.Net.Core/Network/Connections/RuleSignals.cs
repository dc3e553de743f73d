using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// The signals of one connection's rule. They follow only from the clock and from spikes that have been exchanged, so
/// every rank works them out for a whole window ahead, in double precision.
/// </summary>
internal sealed class RuleSignals
{
    /// <summary>A step has a value before its spikes count, one after, and one after the decay.</summary>
    public const int Phases = 3;

    private readonly Network network;
    private readonly RateSignal?[] rates;
    private readonly double[] decays;
    private SignalShape[] shapes;
    private long windowStart;

    public RuleSignals(Network network, List<SignalShape> declared, IReadOnlyDictionary<string, RateSignal> given)
    {
        this.network = network;
        shapes = [.. declared];
        string[] names = [.. declared.Select(shape => shape.Name).OfType<string>()];
        if (given.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unused)
        {
            throw new InputException($"The rule does not use the signal '{unused}'.") { Parameter = "signals" };
        }

        rates = [.. declared.Select(shape => shape.Name is null ? null : Find(shape.Name, given))];
        decays = [.. rates.Select(rate => rate is null ? 0 : PortableMath.Exp(-network.Dt / rate.Tau))];
        Table = new(StepLoop.LongestWindow * Phases * Count);
        State = new(Count * (sizeof(double) / sizeof(float)));
        for (int index = 0; index < Count; index++)
        {
            Values[index] = rates[index]?.Initial ?? 0;
        }
    }

    public int Count => shapes.Length;

    /// <summary>The current window's values, by step, phase and signal.</summary>
    public HostArray<float> Table { get; }

    /// <summary>The bits of each signal's present value, which is a double, as a checkpoint takes them.</summary>
    public HostArray<float> State { get; }

    /// <summary>The groups whose spikes must have been exchanged after their own delay.</summary>
    public IEnumerable<SpikingGroup> Groups => rates.OfType<RateSignal>().Select(rate => rate.Group);

    public string Structure =>
        string.Concat(shapes.Zip(rates, (shape, rate) => rate is null ? "" : Describe(shape.Name!, rate)));

    private Span<double> Values => MemoryMarshal.Cast<float, double>(State.Write());

    [MethodImpl(AggressiveInlining)]
    public static int PhaseOf(RuleEvent moment) =>
        moment switch
        {
            RuleEvent.Step => 1,
            RuleEvent.OnInterval => 2,
            _ => 0,
        };

    /// <summary>Takes the functions of time of a rule whose parameters have changed.</summary>
    public void Redeclare(List<SignalShape> declared) => shapes = [.. declared];

    /// <summary>Where the signals that an event sees start in <see cref="Table"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public int PositionOf(RuleEvent moment, long step) =>
        (((int)(step - windowStart) * Phases) + PhaseOf(moment)) * Count;

    /// <summary>Takes the signals through a window, and fills <see cref="Table"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Advance(long start, int steps)
    {
        windowStart = start;
        Span<float> table = Table.Write();
        Span<double> values = Values;
        for (long step = start; step < start + steps; step++)
        {
            Span<float> row = table[PositionOf(RuleEvent.Arrival, step)..];
            for (int index = 0; index < Count; index++)
            {
                RateSignal? rate = rates[index];
                double before = rate is null ? shapes[index].OfTime!(step * network.Dt) : values[index];
                double counted = before;
                double after = before;
                if (rate is { Group: var group })
                {
                    counted += group.History.CountOf(step - group.DelaySteps) / (group.Size * rate.Tau);
                    after = counted < Denormals.Threshold ? 0 : counted * decays[index];
                    values[index] = after;
                }

                row[index] = (float)before;
                row[Count + index] = (float)counted;
                row[(2 * Count) + index] = (float)after;
            }
        }
    }

    private static string Describe(string name, RateSignal rate) =>
        FormattableString.Invariant($", {name} the rate of '{rate.Group.Name}' over {rate.Tau} s");

    private RateSignal Find(string name, IReadOnlyDictionary<string, RateSignal> given)
    {
        if (!given.TryGetValue(name, out RateSignal? rate))
        {
            throw new InputException($"The rule reads the signal '{name}'. Add it to the connection's signals.");
        }

        Check.That(rate.Group.Network == network, $"{rate.Group} belongs to another simulation.");
        Check.Positive(rate.Tau, "tau");
        Check.NotNegative(rate.Initial, "initial");
        return rate;
    }
}

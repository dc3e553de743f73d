using static System.FormattableString;

namespace Auryn.Net;

/// <summary>What is doubtful about the variables with which this rank's neurons start a run.</summary>
internal static class StateMistakes
{
    private const string Background = "bg_current";

    public static IEnumerable<Finding> In(StateTable table) =>
        OfConductances(table).Concat(OfVoltages(table)).OfType<Finding>();

    private static IEnumerable<Finding?> OfConductances(StateTable table)
    {
        foreach ((int index, _) in table.Layout.Conductances)
        {
            string name = table.Names[index];
            if (RangeOf(table, index).Min is < 0 and float lowest)
            {
                yield return new(
                    name,
                    Invariant($"the conductance {name} is negative ({lowest:G4}) as the run starts. ")
                        + "Start it at 0 or more, or draw it from NormalClipped with min = 0."
                );
            }
        }
    }

    /// <summary>Only the background current stays as it was given. The others count only at time 0.</summary>
    private static IEnumerable<Finding?> OfVoltages(StateTable table)
    {
        foreach (int index in table.Layout.Voltages.Where(index => !table.Layout.IsConductance(index)))
        {
            string name = table.Names[index];
            if (name != Background && table.Owner.Network.Clock > 0)
            {
                continue;
            }

            float extreme = RangeOf(table, index).Extreme;
            if (extreme == table.Layout.Variables[index].Initial)
            {
                continue;
            }

            yield return UnitMistakes.MissingPrefix(name, extreme, "V");
            yield return UnitMistakes.TinyInput(name, extreme, new(table, index));
        }
    }

    private static ValueRange RangeOf(StateTable table, int index) =>
        default(ValueRange).With(table.Values.Read(table.StartOf(index), table.CountOf(index)));
}

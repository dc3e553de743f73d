namespace Auryn.Net;

/// <summary>
/// Records one variable of many neurons at the end of a step, as <c>time value value ...</c>. Rank 0 writes the one
/// file.
/// </summary>
/// <param name="source">The group.</param>
/// <param name="neurons">The global ids, one per column of the file.</param>
/// <param name="variable">The variable, such as <c>mem</c>.</param>
/// <param name="file">The name of the text file.</param>
/// <param name="interval">The seconds between samples. The default is one step.</param>
public sealed class MultiStateMonitor(
    NeuronGroup source,
    IEnumerable<int> neurons,
    string variable,
    string file,
    double? interval = null
) : NetworkMonitor
{
    [NonSerialized]
    private readonly int[] ids = [.. neurons];
    private ProbeRows rows = null!;

    internal override void Prepare()
    {
        rows.Clear();
        foreach ((int column, int neuron) in ids.Index().Where(entry => source.Owns(entry.Item)))
        {
            rows.Add(column, source.State.Values, source.State.PositionOf(variable, neuron));
        }
    }

    internal override void AfterWindow(long start, int steps) => rows.Write(start, steps, Recordings[0].Writer);

    /// <inheritdoc/>
    protected override void Start()
    {
        const int MostNamed = 8;
        Own(source);
        Check.That(ids.Length > 0, "Choose at least one neuron.");
        Array.ForEach(ids, id => Check.Index(id, source.Size, nameof(neurons)));
        rows = new(source, ids.Length, Network.AtLeastOneStep(interval ?? Dt, nameof(interval)));
        string name = source.State.Names[source.State.IndexOf(variable)];
        string which = ids.Length <= MostNamed ? $"neurons {string.Join(", ", ids)}" : $"{ids.Length} neurons";
        Record(new("states", file, false, source.Name) { Detail = $"{name} of {which}" }, Network.Ranks.Rank == 0);
    }
}

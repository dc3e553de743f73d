namespace Auryn.Net.ModelFiles;

/// <summary>The keys of one monitor or checker. A wrong or missing value is reported at its line.</summary>
public sealed class MonitorKeys
{
    internal MonitorKeys(DeclaredModel model, Section section)
    {
        Model = model;
        Section = section;
    }

    /// <summary>The group that <c>source</c> names.</summary>
    public SpikingGroup Group => Model.Group(Section.Required("source"));

    /// <summary>The group that <c>source</c> names, which must have variables.</summary>
    public NeuronGroup Neurons => Model.Neurons(Section.Required("source"));

    /// <summary>The connection that <c>source</c> names.</summary>
    public SparseConnection Connection => Model.Connection(Section.Required("source"));

    internal DeclaredModel Model { get; }

    internal Section Section { get; }

    /// <summary>Whether the file gives a key.</summary>
    public bool Has(string key) => Section[key] is not null;

    /// <summary>A number. Without a fallback, the key is required.</summary>
    public double Number(string key, double? fallback = null) =>
        Section[key]?.Number ?? fallback ?? Section.Required(key).Number;

    /// <summary>Text. Without a fallback, the key is required.</summary>
    public string Text(string key, string? fallback = null) =>
        Section[key]?.Text ?? fallback ?? Section.Required(key).Text;

    /// <summary>The path of an input file, which must exist. It is found relative to the model file.</summary>
    public string InputFile(string key) => Model.Input(Section.Required(key));
}

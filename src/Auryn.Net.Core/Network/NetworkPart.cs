namespace Auryn.Net;

/// <summary>
/// A group, connection or stimulus. Every rank declares the same parts, and gives them the same parameters.
/// </summary>
public abstract class NetworkPart
{
    private protected NetworkPart(Network network, string kind, string name, PartIndex siblings)
    {
        Check.That(!string.IsNullOrWhiteSpace(name), $"A {kind} needs a name.");
        name = Spelling.Composed(name);
        Check.That(
            siblings.Find(name) is null,
            $"There is already a {kind} named '{name}'. Names are matched without regard to case."
        );
        Network = network;
        Kind = kind;
        Name = name;
        Key = network.KeyOf(kind, name);
    }

    /// <summary>
    /// The name in Unicode's composed form, for messages and files. With the seed, it decides the part's random
    /// numbers.
    /// </summary>
    public string Name { get; }

    internal Network Network { get; }

    internal string Kind { get; }

    internal ulong Key { get; }

    /// <summary>The boxed and prepared struct that holds the parameters, if there is one.</summary>
    internal object? Model { get; private set; }

    /// <summary>The parameters that the part was declared with.</summary>
    internal string DeclaredParameters { get; set; } = "";

    /// <summary>The text that it was declared with, by subject. A parameter that is set later may hide a series.</summary>
    internal KeyValuePair<string, string>[] DeclaredEquations { get; private set; } = [];

    /// <summary>All that cannot change about the part, in words, to tell whether a checkpoint belongs to it.</summary>
    internal abstract string Structure { get; }

    /// <summary>A parameter of the part's model or rule, by its name in model files, such as <c>tau_mem</c>.</summary>
    public float GetParameter(string name) => Parameters.Get(Model, name);

    /// <summary>Changes a parameter from the next step on. A value that is refused changes nothing.</summary>
    public void SetParameter(string name, double value)
    {
        if (!TrySetForEachNeuron(name, value))
        {
            Replace(Parameters.With(Model, name, value));
        }
    }

    /// <summary>The kind and the name.</summary>
    public override string ToString() => $"{Kind} '{Name}'";

    internal void Replace(object model)
    {
        Parameters.Validate(model);
        Prepare(model);
        Model = model;
        Network.Changed();
    }

    /// <summary>Warns once about a key, from any rank. The text names the key and says what to do.</summary>
    internal void Warn(string key, string text) => Network.Warnings.Raise(this, key, text);

    /// <summary>Names this part in an error that arises long after its declaration.</summary>
    internal void Blame(Action action)
    {
        try
        {
            action();
        }
        catch (InputException error) when (error.File is null && error.Subject is null)
        {
            throw new InputException($"{this}: {error.Message}", error) { Subject = this };
        }
    }

    /// <summary>Sets a parameter for which each neuron has a value of its own, if it is one.</summary>
    private protected virtual bool TrySetForEachNeuron(string name, double value) => false;

    private protected void Declare(object model)
    {
        Replace(Parameters.Copy(model));
        DeclaredParameters = Parameters.Describe(Model);
        DeclaredEquations = [.. (Model as ITextModel)?.Facts ?? []];
    }

    /// <summary>
    /// Prepares a model in its box and takes over what it declares, or throws before changing anything.
    /// </summary>
    private protected abstract void Prepare(object model);
}

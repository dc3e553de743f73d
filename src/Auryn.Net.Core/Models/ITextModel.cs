namespace Auryn.Net;

/// <summary>
/// A model that is written as equations. It stands where a hand-written struct would, and hands engines a struct of
/// its own making.
/// </summary>
internal interface ITextModel
{
    string Name { get; }

    TextParameters Given { get; }

    /// <summary>What a checkpoint must find unchanged, such as each equation.</summary>
    IEnumerable<KeyValuePair<string, string>> Facts { get; }

    /// <summary>After <c>Prepare</c>: a boxed struct with the model's interface, whose fields are the slots.</summary>
    object Code { get; }

    /// <summary>After <c>Prepare</c>: the values of those fields.</summary>
    SlotTable Slots { get; }

    /// <summary>A copy that has yet to be prepared.</summary>
    ITextModel With(TextParameters parameters);
}

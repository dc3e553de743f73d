namespace Auryn.Net.ModelFiles;

/// <summary>Where a value was written: a line of the model file, or an option.</summary>
internal readonly record struct Origin(string File, long Line)
{
    public InputException Error(string cause, Exception? inner = null) => new(File, Line, cause, inner);
}

namespace Auryn.Net;

/// <summary>A warning that does not yet know its part. The text names the key and says what to do.</summary>
internal readonly record struct Finding(string Key, string Text);

namespace Auryn.Net.ModelFiles;

/// <summary>A type of monitor or checker: its own keys, and how it is made from them.</summary>
internal sealed record MonitorType(string[] Keys, Func<MonitorKeys, NetworkMonitor> Create);

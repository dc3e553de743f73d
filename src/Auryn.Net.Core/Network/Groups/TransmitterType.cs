namespace Auryn.Net;

/// <summary>Which input of its targets a connection adds to.</summary>
public enum TransmitterType
{
    /// <summary>The model's excitatory input, usually <c>g_ampa</c>.</summary>
    Glut,

    /// <summary>The same as <see cref="Glut"/>.</summary>
    Ampa,

    /// <summary>The model's inhibitory input, usually <c>g_gaba</c>.</summary>
    Gaba,

    /// <summary><c>g_nmda</c>.</summary>
    Nmda,

    /// <summary><c>mem</c>, so that a weight is in volts.</summary>
    Mem,
}

namespace Auryn.Net;

/// <summary>A matrix on disk, in one part or in one per rank.</summary>
internal interface IMatrixFiles
{
    int Parts { get; }

    /// <summary>How many synapses to expect.</summary>
    double DeclaredSynapses { get; }

    /// <summary>Streams a part in file order.</summary>
    IBatchReader<MatrixEntry> OpenPart(int part, ILogger warnings);
}

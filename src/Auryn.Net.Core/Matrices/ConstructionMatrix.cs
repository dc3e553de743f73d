namespace Auryn.Net;

/// <summary>
/// The matrix of a Dense, Sparse or Dynamic connection before its first run: it takes inserts and deletes in any
/// order. The first run converts it to the connection matrix of its kind, and it then stands for that matrix.
/// </summary>
public sealed class ConstructionMatrix : SynapticMatrix
{
    private ConnectionMatrix storage;
    private bool converted;

    internal ConstructionMatrix(MatrixType type, ConnectionMatrix draft)
    {
        Type = type;
        storage = draft;
    }

    /// <summary>
    /// <see cref="MatrixType.Dense"/>, <see cref="MatrixType.Sparse"/> or <see cref="MatrixType.Dynamic"/>.
    /// </summary>
    public MatrixType Type { get; }

    internal override ConnectionMatrix Storage => storage;

    private protected override bool LinesInsert => !converted || base.LinesInsert;

    internal void BecomeViewOf(ConnectionMatrix matrix)
    {
        storage = matrix;
        converted = true;
    }
}

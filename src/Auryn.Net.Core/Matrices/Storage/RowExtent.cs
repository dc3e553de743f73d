namespace Auryn.Net;

/// <summary>Where a row lies in the arrays of a sparse matrix.</summary>
internal readonly record struct RowExtent(long Start, int Length);

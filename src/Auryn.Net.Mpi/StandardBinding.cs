namespace Auryn.Net.Mpi;

/// <summary>The standard ABI of MPI 5, version 1, whose handles are fixed numbers in the place of pointers.</summary>
internal sealed class StandardBinding(MpiLibrary library)
    : PointerBinding(library, world: 0x101, integer: 0x209, sum: 0x21)
{
    protected override int ThreadLevel => 2048;
}

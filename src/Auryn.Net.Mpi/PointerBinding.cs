using System.Runtime.CompilerServices;

namespace Auryn.Net.Mpi;

/// <summary>
/// A family whose handles are pointers, through function pointers. MPI.NET passes MPICH's handles, on which it crashes.
/// </summary>
internal abstract unsafe class PointerBinding(MpiLibrary library, nint world, nint integer, nint sum)
    : MpiBinding(library, world, integer, sum)
{
    private readonly nint allGather = library.Export("MPI_Allgather");

    public override (int Rank, int Size) Initialise()
    {
        int provided;
        int rank;
        int size;
        var start = (delegate* unmanaged<int*, byte***, int, int*, int>)Library.Export("MPI_Init_thread");
        start(null, null, ThreadLevel, &provided);
        ProvidedThreadLevel = provided;
        ((delegate* unmanaged<nint, int*, int>)Library.Export("MPI_Comm_rank"))(World, &rank);
        ((delegate* unmanaged<nint, int*, int>)Library.Export("MPI_Comm_size"))(World, &size);
        return (rank, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllGather(int* own, int count, int* all) =>
        ((delegate* unmanaged<int*, int, nint, int*, int, nint, nint, int>)allGather)(
            own,
            count,
            Integer,
            all,
            count,
            Integer,
            World
        );

    public override void Barrier() => ((delegate* unmanaged<nint, int>)Library.Export("MPI_Barrier"))(World);

    public override void Finalise() => ((delegate* unmanaged<int>)Library.Export("MPI_Finalize"))();
}

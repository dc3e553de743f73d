using System.Runtime.CompilerServices;

namespace Auryn.Net.Mpi;

/// <summary>Open MPI, through function pointers. MPI.NET passes MPICH's handles, on which it crashes.</summary>
internal sealed unsafe class OpenMpiBinding(MpiLibrary library)
    : MpiBinding(
        library,
        world: library.Export("ompi_mpi_comm_world"),
        integer: library.Export("ompi_mpi_int"),
        sum: library.Export("ompi_mpi_op_sum")
    )
{
    private readonly nint allGather = library.Export("MPI_Allgather");

    /// <summary>
    /// Keeps MPI_Init from probing for network cards, which takes 0.2 s and is of no use to a job on one
    /// machine. A transport that the user chose stands.
    /// </summary>
    public static void UseSharedMemoryOnly()
    {
        string[] choices = ["OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl"];
        if (Array.TrueForAll(choices, name => Environment.GetEnvironmentVariable(name) is null))
        {
            Posix.SetVariable("OMPI_MCA_pml", "ob1");
            Posix.SetVariable("OMPI_MCA_btl", "self,vader");
        }
    }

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

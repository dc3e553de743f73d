using System.Runtime.CompilerServices;

namespace Auryn.Net.Mpi;

/// <summary>Open MPI, through function pointers. MPI.NET passes MPICH's handles, on which it crashes.</summary>
internal sealed unsafe class OpenMpiBinding(MpiLibrary library) : MpiBinding
{
    private readonly nint world = library.Export("ompi_mpi_comm_world");
    private readonly nint integer = library.Export("ompi_mpi_int");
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
        var start = (delegate* unmanaged<int*, byte***, int, int*, int>)library.Export("MPI_Init_thread");
        start(null, null, ThreadLevel, &provided);
        ((delegate* unmanaged<nint, int*, int>)library.Export("MPI_Comm_rank"))(world, &rank);
        ((delegate* unmanaged<nint, int*, int>)library.Export("MPI_Comm_size"))(world, &size);
        return (rank, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllGather(int* own, int count, int* all) =>
        ((delegate* unmanaged<int*, int, nint, int*, int, nint, nint, int>)allGather)(
            own,
            count,
            integer,
            all,
            count,
            integer,
            world
        );

    public override void Barrier() => ((delegate* unmanaged<nint, int>)library.Export("MPI_Barrier"))(world);

    public override void Finalise() => ((delegate* unmanaged<int>)library.Export("MPI_Finalize"))();
}

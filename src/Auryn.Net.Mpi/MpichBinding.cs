using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Native = MPI.Unsafe;

namespace Auryn.Net.Mpi;

/// <summary>The MPICH family and MS-MPI, through MPI.NET's raw calls; its generic ones allocate.</summary>
internal sealed unsafe class MpichBinding : MpiBinding
{
    // MPI.NET imports msmpi.dll on every system.
    public MpichBinding(MpiLibrary library)
        : base(library, Native.MPI_COMM_WORLD, Native.MPI_INT, Native.MPI_SUM) =>
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) =>
            name == "msmpi.dll" ? library.Handle : 0
        );

    public override (int Rank, int Size) Initialise()
    {
        int count = 0;
        byte** arguments = null;
        _ = Native.MPI_Init_thread(ref count, ref arguments, ThreadLevel, out int provided);
        ProvidedThreadLevel = provided;
        _ = Native.MPI_Comm_rank(Native.MPI_COMM_WORLD, out int rank);
        _ = Native.MPI_Comm_size(Native.MPI_COMM_WORLD, out int size);
        return (rank, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllGather(int* own, int count, int* all) =>
        _ = Native.MPI_Allgather(
            (nint)own,
            count,
            Native.MPI_INT,
            (nint)all,
            count,
            Native.MPI_INT,
            Native.MPI_COMM_WORLD
        );

    public override void Barrier() => _ = Native.MPI_Barrier(Native.MPI_COMM_WORLD);

    public override void Finalise() => _ = Native.MPI_Finalize();
}

using System.Runtime.CompilerServices;

namespace Auryn.Net.Mpi;

/// <summary>
/// The calls on MPI_COMM_WORLD, for one family. They return no error code, since MPI's default error
/// handler ends the whole job instead of returning.
/// </summary>
/// <param name="library">The library.</param>
/// <param name="world">Its MPI_COMM_WORLD. A handle that is an int travels as a pointer does.</param>
/// <param name="integer">Its MPI_INT.</param>
/// <param name="sum">Its MPI_SUM.</param>
internal abstract unsafe class MpiBinding(MpiLibrary library, nint world, nint integer, nint sum)
{
    /// <summary>MPI_THREAD_SINGLE: the process may have no other thread.</summary>
    private const int SingleThread = 0;

    private readonly nint allGatherV = library.Export("MPI_Allgatherv");
    private readonly nint allReduce = library.Export("MPI_Allreduce");
    private readonly nint allToAll = library.Export("MPI_Alltoall");
    private readonly nint allToAllV = library.Export("MPI_Alltoallv");
    private readonly nint probe = library.Export("MPI_Iprobe");

    /// <summary>Whether other threads may work while the one that initialised MPI communicates.</summary>
    public bool AllowsThreads => ProvidedThreadLevel != SingleThread;

    /// <summary>MPI_THREAD_SERIALIZED: any thread of a rank may communicate, one at a time.</summary>
    protected virtual int ThreadLevel => 2;

    protected int ProvidedThreadLevel { get; set; }

    protected MpiLibrary Library => library;

    protected nint World => world;

    protected nint Integer => integer;

    public static MpiBinding For(MpiLibrary library) =>
        library.Family switch
        {
            MpiFamily.OpenMpi => new OpenMpiBinding(library),
            MpiFamily.Standard => new StandardBinding(library),
            _ => new MpichBinding(library),
        };

    public abstract (int Rank, int Size) Initialise();

    public abstract void AllGather(int* own, int count, int* all);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AllGather(int* own, int count, int* all, int* counts, int* offsets)
    {
        var call = (delegate* unmanaged<int*, int, nint, int*, int*, int*, nint, nint, int>)allGatherV;
        call(own, count, integer, all, counts, offsets, integer, world);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int* own, int count, int* sums)
    {
        var call = (delegate* unmanaged<int*, int*, int, nint, nint, nint, int>)allReduce;
        call(own, sums, count, integer, sum, world);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AllToAll(int* sent, int* received)
    {
        var call = (delegate* unmanaged<int*, int, nint, int*, int, nint, nint, int>)allToAll;
        call(sent, 1, integer, received, 1, integer, world);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AllToAll(int* sent, int* sentCounts, int* sentOffsets, int* received, int* counts, int* offsets)
    {
        var call = (delegate* unmanaged<int*, int*, int*, nint, int*, int*, int*, nint, nint, int>)allToAllV;
        call(sent, sentCounts, sentOffsets, integer, received, counts, offsets, integer, world);
    }

    /// <summary>Asks for a message that never comes: a library may move others only while it is called.</summary>
    public void Probe()
    {
        int found;
        long* status = stackalloc long[8];
        ((delegate* unmanaged<int, int, nint, int*, long*, int>)probe)(0, 0, world, &found, status);
    }

    /// <summary>Ends every process of the job.</summary>
    public void Abort(int status) => ((delegate* unmanaged<nint, int, int>)library.Export("MPI_Abort"))(world, status);

    public abstract void Barrier();

    public abstract void Finalise();
}

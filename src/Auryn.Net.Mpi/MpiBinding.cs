namespace Auryn.Net.Mpi;

/// <summary>
/// The calls on MPI_COMM_WORLD, for one family. They return no error code, since MPI's default error
/// handler ends the whole job instead of returning.
/// </summary>
internal abstract unsafe class MpiBinding
{
    /// <summary>MPI_THREAD_SERIALIZED: any thread of a rank may communicate, one at a time.</summary>
    protected const int ThreadLevel = 2;

    public static MpiBinding For(MpiLibrary library) =>
        library.Family == MpiFamily.OpenMpi ? new OpenMpiBinding(library) : new MpichBinding(library);

    public abstract (int Rank, int Size) Initialise();

    public abstract void AllGather(int* own, int count, int* all);

    public abstract void Barrier();

    public abstract void Finalise();
}

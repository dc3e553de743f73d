namespace Auryn.Net.Mpi;

/// <summary>Open MPI's own interface.</summary>
internal sealed class OpenMpiBinding(MpiLibrary library)
    : PointerBinding(
        library,
        world: library.Export("ompi_mpi_comm_world"),
        integer: library.Export("ompi_mpi_int"),
        sum: library.Export("ompi_mpi_op_sum")
    )
{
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
            SkipOpenClDevices();
        }
    }

    /// <summary>An unbound rank has hwloc list the hardware, and loading Mesa's drivers for that takes 70 MB.</summary>
    private static void SkipOpenClDevices()
    {
        const string Components = "HWLOC_COMPONENTS";
        if (Environment.GetEnvironmentVariable(Components) is null)
        {
            Posix.SetVariable(Components, "-opencl");
        }
    }
}

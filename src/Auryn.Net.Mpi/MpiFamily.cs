namespace Auryn.Net.Mpi;

/// <summary>The binary interfaces of MPI. Calling a library through the wrong one crashes the process.</summary>
internal enum MpiFamily
{
    /// <summary>Handles are fixed integers: MPICH, Intel MPI, MVAPICH, Cray MPICH and MS-MPI.</summary>
    Mpich,

    /// <summary>Handles are the addresses of exported objects.</summary>
    OpenMpi,

    /// <summary>The standard ABI of MPI 5, in a <c>libmpi_abi</c> of any maker.</summary>
    Standard,
}

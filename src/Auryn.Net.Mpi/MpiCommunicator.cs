using System.Runtime.CompilerServices;

namespace Auryn.Net.Mpi;

/// <summary>The ranks of MPI_COMM_WORLD.</summary>
internal sealed unsafe class MpiCommunicator : Communicator
{
    private readonly MpiLibrary library;
    private readonly MpiBinding binding;

    /// <summary>Collective: the ranks compare their machines' names, which works under any launcher.</summary>
    public MpiCommunicator(MpiLibrary library, MpiBinding binding, int rank, int size)
        : base(rank, size)
    {
        this.library = library;
        this.binding = binding;
        int[] own = library.ProcessorName();
        int[] all = new int[own.Length * size];
        AllGather(own, all);
        for (int other = 0; other < size; other++)
        {
            if (all.AsSpan(other * own.Length, own.Length).SequenceEqual(own))
            {
                FirstRankOnNode = RanksOnNode == 0 ? other : FirstRankOnNode;
                RankOnNode += other < rank ? 1 : 0;
                RanksOnNode++;
            }
        }
    }

    internal override int RankOnNode { get; }

    internal override int RanksOnNode { get; }

    internal override int FirstRankOnNode { get; }

    internal override string Description => library.Description;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private protected override void AllGather(ReadOnlySpan<int> own, Span<int> all)
    {
        fixed (int* sent = own)
        fixed (int* received = all)
        {
            binding.AllGather(sent, own.Length, received);
        }
    }
}

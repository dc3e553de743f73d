using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Auryn.Net.Mpi;

/// <summary>The processes of MPI_COMM_WORLD.</summary>
internal sealed unsafe class MpiLink : Link, IDisposable
{
    private readonly MpiLibrary library;
    private readonly MpiBinding binding;
    private NodeMemory? shared;

    /// <summary>Collective: the processes compare their machines' names, which works under any launcher.</summary>
    public MpiLink(MpiLibrary library, MpiBinding binding, int rank, int size)
        : base(rank, size)
    {
        this.library = library;
        this.binding = binding;
        int[] own = library.ProcessorName();
        int[] all = new int[own.Length * size];
        AllGather(own, all);
        bool IsOnNode(int other) => all.AsSpan(other * own.Length, own.Length).SequenceEqual(own);
        int[] onNode = [.. Enumerable.Range(0, size).Where(IsOnNode)];
        FirstProcessOnNode = onNode[0];
        ProcessOnNode = Array.IndexOf(onNode, rank);
        ProcessesOnNode = onNode.Length;
    }

    public override string Description => library.Description;

    /// <summary>Collective: every process's value, whose size is a number of whole words.</summary>
    public T[] Gather<T>(T own)
        where T : unmanaged
    {
        var all = new T[Processes];
        AllGather(MemoryMarshal.Cast<T, int>(new ReadOnlySpan<T>(in own)), MemoryMarshal.Cast<T, int>(all.AsSpan()));
        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllGather(ReadOnlySpan<int> own, Span<int> all)
    {
        fixed (int* sent = own)
        fixed (int* received = all)
        {
            binding.AllGather(sent, own.Length, received);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllGather(ReadOnlySpan<int> own, Parcels all)
    {
        fixed (int* sent = own)
        fixed (int* received = all.Words)
        fixed (int* counts = all.Counts)
        fixed (int* offsets = all.Offsets)
        {
            binding.AllGather(sent, own.Length, received, counts, offsets);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sum(ReadOnlySpan<int> own, Span<int> sums)
    {
        fixed (int* sent = own)
        fixed (int* received = sums)
        {
            binding.Sum(sent, own.Length, received);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllToAll(ReadOnlySpan<int> sent, Span<int> received)
    {
        fixed (int* from = sent)
        fixed (int* to = received)
        {
            binding.AllToAll(from, to);
        }
    }

    // Empty parcels keep their buffers' addresses: MPICH refuses two null pointers as one buffer.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AllToAll(Parcels sent, Parcels received)
    {
        fixed (int* from = &MemoryMarshal.GetReference(sent.Words))
        fixed (int* sentCounts = sent.Counts)
        fixed (int* sentOffsets = sent.Offsets)
        fixed (int* to = &MemoryMarshal.GetReference(received.Words))
        fixed (int* counts = received.Counts)
        fixed (int* offsets = received.Offsets)
        {
            binding.AllToAll(from, sentCounts, sentOffsets, to, counts, offsets);
        }
    }

    public override nint ShareMemory(long bytes)
    {
        shared = ProcessesOnNode == Processes ? NodeMemory.Share(this, bytes) : null;
        return shared?.Address ?? 0;
    }

    public override void Progress() => binding.Probe();

    public void Dispose() => shared?.Dispose();
}

namespace Auryn.Net;

public sealed partial class Communicator
{
    /// <summary>One message from each rank. A slot holds a purpose, a length and a message that fits.</summary>
    /// <param name="slots">The slots.</param>
    /// <param name="pitch">The words from one slot to the next.</param>
    /// <param name="room">The longest message that a slot holds.</param>
    internal readonly ref struct Messages(ReadOnlySpan<int> slots, int pitch, int room)
    {
        public const int Header = 2;

        private readonly ReadOnlySpan<int> slots = slots;

        /// <summary>The messages that did not fit, one after another.</summary>
        public ReadOnlySpan<int> Overflow { get; init; }

        /// <summary>Where each rank's message starts in <see cref="Overflow"/>, if it is there.</summary>
        public ReadOnlySpan<int> OverflowStarts { get; init; }

        public int Room => room;

        public ReadOnlySpan<int> this[int rank]
        {
            [MethodImpl(AggressiveInlining)]
            get
            {
                int length = LengthOf(rank);
                return length <= room
                    ? slots.Slice((rank * pitch) + Header, length)
                    : Overflow.Slice(OverflowStarts[rank], length);
            }
        }

        public Collective PurposeOf(int rank) => (Collective)slots[rank * pitch];

        public int LengthOf(int rank) => slots[(rank * pitch) + 1];
    }
}

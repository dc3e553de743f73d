using System.Text;

namespace Auryn.Net;

/// <summary>
/// What a wmat file says about itself. Rows and Columns are the whole matrix's, Entries are this file's, and SaveId is
/// the sum of <see cref="Hash"/> over the synapses of all parts.
/// </summary>
internal readonly record struct WmatHeader(
    string Name,
    int Rows,
    int Columns,
    long Entries,
    ulong SaveId,
    int Part,
    int Parts
)
{
    public const string Banner = "%%MatrixMarket matrix coordinate real general";
    public const string NameLabel = "Connection name:";
    public const string RangeLabel = "Locked range:";
    public const string SaveLabel = "SpikeNet save:";

    // Auryn stops reading at a line of 255 bytes.
    private const int LongestName = 200;

    public static ulong Hash(int row, int column, float value) =>
        Mix(Mix(Pair(row, column)) + BitConverter.SingleToUInt32Bits(value));

    public string ToText() =>
        FormattableString.Invariant(
            $"""
            {Banner}
            % Auryn weight matrix. Has to be kept in row major order for load operation.
            % {NameLabel} {NameOnOneLine()}
            % {RangeLabel} {Parts}
            % {SaveLabel} {Mix(Mix(SaveId + (ulong)Parts) ^ Pair(Rows, Columns)):x16} part {Part} of {Parts}
            %
            {Rows} {Columns} {Entries}

            """
        );

    private static ulong Pair(int high, int low) => ((ulong)(uint)high << 32) | (uint)low;

    private static ulong Mix(ulong bits) => RandomSource.At(bits, 0);

    private string NameOnOneLine()
    {
        int bytes = 0;
        return string.Concat(
            Name.EnumerateRunes()
                .Select(letter => Rune.IsControl(letter) || Rune.IsWhiteSpace(letter) ? new Rune(' ') : letter)
                .TakeWhile(letter => (bytes += letter.Utf8SequenceLength) <= LongestName)
        );
    }
}

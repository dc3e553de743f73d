using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OxyPlot;

namespace SpikeNet.Cli.Report;

/// <summary>Encodes a picture of few colours. OxyPlot's own encoder neither compresses nor takes a palette.</summary>
internal static class PngImage
{
    /// <summary>Each row, from the top, holds an index into the palette per pixel.</summary>
    public static byte[] Encode(byte[][] rows, IEnumerable<OxyColor> palette)
    {
        const byte BitsPerPixel = 8;
        const byte IndexedColour = 3;
        const byte NoFilter = 0;
        var pixels = new MemoryStream();
        using (var packer = new ZLibStream(pixels, CompressionLevel.SmallestSize))
        {
            Array.ForEach(rows, row => packer.Write([NoFilter, .. row]));
        }

        byte[] size = [.. BigEndian((uint)rows[0].Length), .. BigEndian((uint)rows.Length)];
        byte[] header = Chunk([.. "IHDR"u8, .. size, BitsPerPixel, IndexedColour, 0, 0, 0]);
        byte[] colours = Chunk([.. "PLTE"u8, .. palette.SelectMany(colour => new[] { colour.R, colour.G, colour.B })]);
        byte[] data = Chunk([.. "IDAT"u8, .. pixels.ToArray()]);
        return [0x89, .. "PNG\r\n\u001A\n"u8, .. header, .. colours, .. data, .. Chunk([.. "IEND"u8])];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.HashToUInt32(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}

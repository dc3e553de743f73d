using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Resolvers;
using Microsoft.Win32.SafeHandles;

namespace Auryn.Net;

/// <summary>
/// One file of a checkpoint: a stream of MessagePack values. The first is <c>["SpikeNet checkpoint", version]</c>.
/// Each other is <c>[key, XXH3 of the bytes, bytes]</c>, and the last, "end", holds the XXH3 of all that is not such
/// bytes.
/// </summary>
internal static class RecordFile
{
    public const int Version = 1;
    private const string Magic = "SpikeNet checkpoint";
    private const string End = "end";
    private const int LongestHeader = 96;
    private const int BinaryHeader = 5;

    private static readonly MessagePackSerializerOptions Options = StandardResolverAllowPrivate.Options;

    private static ReadOnlySpan<byte> Header(string key, ulong number, int? length)
    {
        var buffer = new ArrayBufferWriter<byte>(LongestHeader);
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(length is null ? 2 : 3);
        writer.Write(key);
        writer.Write(number);
        if (length is not null)
        {
            Span<byte> binary = writer.GetSpan(BinaryHeader);
            binary[0] = MessagePackCode.Bin32;
            BinaryPrimitives.WriteInt32BigEndian(binary[1..], length.Value);
            writer.Advance(BinaryHeader);
        }

        writer.Flush();
        return buffer.WrittenSpan;
    }

    internal sealed class Writer : IDisposable
    {
        private readonly AtomicFile file;
        private readonly XxHash3 headers = new();

        public Writer(string path)
        {
            file = new(path);
            WriteHeader(Header(Magic, Version, null));
        }

        /// <summary>Writes numbers as they are in memory, which is little-endian on x64 and Arm.</summary>
        public void WriteArray<T>(string key, ReadOnlySpan<T> values)
            where T : unmanaged
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
            WriteHeader(Header(key, XxHash3.HashToUInt64(bytes), bytes.Length));
            file.Stream.Write(bytes);
        }

        public void Write<T>(string key, T value) =>
            WriteArray<byte>(key, MessagePackSerializer.Serialize(value, Options));

        public void Commit()
        {
            WriteArray(End, [headers.GetCurrentHashAsUInt64()]);
            file.Commit();
        }

        public void Dispose() => file.Dispose();

        private void WriteHeader(ReadOnlySpan<byte> header)
        {
            headers.Append(header);
            file.Stream.Write(header);
        }
    }

    internal sealed class Reader : IDisposable
    {
        private readonly string path;
        private readonly Dictionary<string, Place> records = [];
        private readonly HashSet<string> verified = [];
        private readonly SafeFileHandle? kept;

        /// <param name="path">The file.</param>
        /// <param name="staysOpen">Whether it is opened once, and not for each record.</param>
        public Reader(string path, bool staysOpen = true)
        {
            this.path = path;
            if (!File.Exists(path))
            {
                throw Damaged("this file is missing");
            }

            try
            {
                kept = staysOpen ? Open() : null;
                ListRecords();
            }
            catch (Exception error)
                when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
            {
                Dispose();
                throw Damaged("it is cut off, or is no checkpoint file");
            }
            catch
            {
                Dispose();
                throw;
            }
        }

        public bool Has(string key) => records.ContainsKey(key);

        public ReadOnlySpan<T> ReadArray<T>(string key)
            where T : unmanaged => MemoryMarshal.Cast<byte, T>(ReadBytes(key));

        /// <summary>
        /// Reads into a buffer that is used again, so that a large connection leaves no garbage of its own size.
        /// </summary>
        public ReadOnlySpan<T> ReadArray<T>(string key, ref byte[] buffer)
            where T : unmanaged => MemoryMarshal.Cast<byte, T>(ReadBytes(key, ref buffer));

        /// <summary>Checks the records that have not been read.</summary>
        public void VerifyRest()
        {
            byte[] buffer = [];
            foreach (string key in records.Keys.Except([Magic, .. verified]))
            {
                ReadBytes(key, ref buffer);
            }
        }

        public T Read<T>(string key) => MessagePackSerializer.Deserialize<T>(ReadBytes(key), Options);

        public void Dispose() => kept?.Dispose();

        public InputException Damaged(string how) => new(path, 0, $"the checkpoint is damaged: {how}.");

        private byte[] ReadBytes(string key)
        {
            byte[] bytes = [];
            ReadBytes(key, ref bytes);
            return bytes;
        }

        private ReadOnlySpan<byte> ReadBytes(string key, ref byte[] buffer)
        {
            if (!records.TryGetValue(key, out Place place))
            {
                throw Damaged($"the record {key} is missing");
            }

            if (buffer.Length < place.Length)
            {
                buffer = GC.AllocateUninitializedArray<byte>(place.Length);
            }

            Span<byte> bytes = buffer.AsSpan(0, place.Length);
            using SafeFileHandle? reopened = kept is null ? Open() : null;
            if (!TryFill(kept ?? reopened!, bytes, place.Offset) || XxHash3.HashToUInt64(bytes) != place.Hash)
            {
                throw Damaged($"the record {key} fails its checksum");
            }

            verified.Add(key);
            return bytes;
        }

        private void ListRecords()
        {
            using SafeFileHandle? reopened = kept is null ? Open() : null;
            SafeFileHandle file = kept ?? reopened!;
            var headers = new XxHash3();
            byte[] buffer = new byte[LongestHeader];
            long size = RandomAccess.GetLength(file);
            long offset = 0;
            string key = "";
            ulong hashBeforeLast = 0;
            while (key != End)
            {
                int read = RandomAccess.Read(file, buffer, offset);
                var reader = new MessagePackReader(buffer.AsMemory(0, read));
                reader.ReadArrayHeader();
                key = reader.ReadString() ?? "";
                ulong number = reader.ReadUInt64();
                int? length = null;
                if (offset == 0)
                {
                    RequireVersion(key, number);
                }
                else
                {
                    length = BinaryPrimitives.ReadInt32BigEndian(reader.ReadRaw(BinaryHeader).FirstSpan[1..]);
                }

                ReadOnlySpan<byte> header = buffer.AsSpan(0, (int)reader.Consumed);
                var place = new Place(offset + header.Length, length ?? 0, number);
                offset = place.Offset + place.Length;
                if (length < 0 || offset > size || !header.SequenceEqual(Header(key, number, length)))
                {
                    throw Damaged("it is cut off or garbled");
                }

                hashBeforeLast = headers.GetCurrentHashAsUInt64();
                headers.Append(header);
                records[key] = place;
            }

            if (offset != size || !ReadArray<ulong>(End).SequenceEqual([hashBeforeLast]))
            {
                throw Damaged("its list of records fails its checksum");
            }
        }

        private static bool TryFill(SafeFileHandle file, Span<byte> bytes, long offset)
        {
            int filled = 0;
            int read = -1;
            while (filled < bytes.Length && read != 0)
            {
                read = RandomAccess.Read(file, bytes[filled..], offset + filled);
                filled += read;
            }

            return filled == bytes.Length;
        }

        private SafeFileHandle Open() => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

        private void RequireVersion(string magic, ulong version)
        {
            if (magic == Magic && version > Version)
            {
                throw new InputException(
                    path,
                    0,
                    $"the checkpoint has format version {version}, which is newer than the {Version} that this "
                        + "SpikeNet reads. Use a newer SpikeNet."
                );
            }

            if (magic != Magic || version != Version)
            {
                throw Damaged("it is no checkpoint file");
            }
        }

        private readonly record struct Place(long Offset, int Length, ulong Hash);
    }
}

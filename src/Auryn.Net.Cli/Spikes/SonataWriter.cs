using System.Diagnostics.CodeAnalysis;
using Auryn.Net;
using PureHDF;
using PureHDF.Selections;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary>A group's name in a SONATA file, its recording's files, and the number of spikes in them.</summary>
internal sealed record ExportedGroup(string Name, string[] Paths, long Spikes);

/// <summary>Writes recordings in the SONATA layout, sorted by time and then id, a block at a time.</summary>
internal static class SonataWriter
{
    private const int BlockLength = 1 << 16;

    // "ms" and a null. libsonata crashes on PureHDF's strings of variable length, which are marked as padded.
    private static readonly H5WriteOptions Options = new(DefaultStringLength: 3, PreferCompactDatasetLayout: false);

    [SuppressMessage("Naming", "CA1707", Justification = "The format prescribes these names.")]
    private enum Sorting : byte
    {
        none,
        by_id,
        by_time,
    }

    public static void Write(string path, IReadOnlyList<ExportedGroup> groups)
    {
        const uint SonataMagic = 0x0A7A;
        var spikes = new H5Group();
        var layout = new H5File { ["spikes"] = spikes };
        layout.Attributes["magic"] = SonataMagic;
        layout.Attributes["version"] = new uint[] { 0, 1 };
        Population[] populations = [.. groups.Select(group => new Population(group))];
        Array.ForEach(populations, population => population.AddTo(spikes));

        using var file = new AtomicFile(path, mayCompress: false);
        string draft = file.DraftPath ?? throw new InputException(path, 0, "HDF5 needs a file, not a device or pipe.");
        try
        {
            using var stream = new FileStream(draft, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
            using H5NativeWriter writer = layout.BeginWrite(stream, Options);
            Array.ForEach(populations, population => population.Fill(writer));
        }
        catch (Exception error) when (OutputStream.IsFault(error.GetBaseException()))
        {
            string cause = OutputStream.CauseOf(error.GetBaseException());
            throw new SpikeNetException($"{path}: the file cannot be written, so any old one is kept: {cause}", error);
        }

        file.Commit();
    }

    private sealed class Population(ExportedGroup group)
    {
        private readonly H5Dataset<Memory<double>> timestamps = new(fileDims: [(ulong)group.Spikes]);
        private readonly H5Dataset<Memory<ulong>> nodeIds = new(fileDims: [(ulong)group.Spikes]);

        public void AddTo(H5Group spikes)
        {
            var population = new H5Group { ["timestamps"] = timestamps, ["node_ids"] = nodeIds };
            timestamps.Attributes["units"] = "ms";
            population.Attributes["sorting"] = Sorting.by_time;
            spikes[group.Name] = population;
        }

        public void Fill(H5NativeWriter writer)
        {
            double[] milliseconds = new double[BlockLength];
            ulong[] ids = new ulong[BlockLength];
            long written = 0;
            int count = 0;
            void Drain()
            {
                Check.That(written + count <= group.Spikes, $"{group.Paths[0]} has grown while it was read.");
                var block = new HyperslabSelection((ulong)written, (ulong)count);
                writer.Write(timestamps, milliseconds.AsMemory(0, count), fileSelection: block);
                writer.Write(nodeIds, ids.AsMemory(0, count), fileSelection: block);
                written += count;
                count = 0;
            }

            using var merge = new SortedMerge<TimedSpike, ByTime>();
            Array.ForEach(group.Paths, path => merge.Add(new SpikeReader(path), ascends: true));
            for (ReadOnlySpan<TimedSpike> spikes = merge.Read(); !spikes.IsEmpty; spikes = merge.Read())
            {
                // Through whole nanoseconds, so that 0.0003 s becomes 0.3 ms and not 0.29999999999999993.
                double time = ByTime.Group(spikes[0]) / 1e6;
                foreach (TimedSpike spike in spikes)
                {
                    milliseconds[count] = time;
                    ids[count++] = (ulong)spike.Id;
                    if (count == BlockLength)
                    {
                        Drain();
                    }
                }
            }

            if (count > 0)
            {
                Drain();
            }

            Check.That(written == group.Spikes, $"{group.Paths[0]} has shrunk while it was read.");
        }
    }
}

using System.Numerics;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Auryn.Net;

/// <summary>
/// Streams one population of a SONATA spike file, a block at a time: <c>/spikes/NAME/timestamps</c> and
/// <c>node_ids</c>, or the older <c>/spikes/timestamps</c> and <c>gids</c>.
/// </summary>
internal sealed class SonataSpikes : IDisposable
{
    private const int BlockLength = 1 << 18;
    private const double LatestTime = 1e9;

    private readonly string path;
    private readonly NativeFile file;
    private readonly Column times;
    private readonly Column ids;
    private readonly double unit;
    private ulong loaded;
    private int blockLength;
    private int taken;

    public SonataSpikes(string path, SpikeFileOptions options)
    {
        this.path = path;
        file = Attempt(() => H5File.OpenRead(path));
        try
        {
            IH5Group population = Attempt(() => Choose(options));
            times = Attempt(() => Open(population, "timestamps"));
            ids = Attempt(() => Open(population, population.LinkExists("gids") ? "gids" : "node_ids"));
            unit = options.TimeUnit ?? Attempt(() => UnitOf(times.Dataset, options));
            if (times.Length != ids.Length)
            {
                throw Wrong($"there are {times.Length} timestamps, but {ids.Length} node ids.");
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The name of the population that is read, unless the file has the older layout.</summary>
    public string? Population { get; private set; }

    /// <summary>Fills some of the batch, unless the file ends, and returns the count.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int Read(Span<TimedSpike> batch)
    {
        if (taken == blockLength && loaded < times.Length)
        {
            blockLength = Attempt(LoadBlock);
            taken = 0;
        }

        int count = Math.Min(batch.Length, blockLength - taken);
        for (int at = 0; at < count; at++, taken++)
        {
            double time = TimeUnits.ToSeconds(times.Values[taken], unit);
            double id = ids.Values[taken];
            if (time is not (>= 0 and <= LatestTime) || id is not (>= 0 and < int.MaxValue) || !double.IsInteger(id))
            {
                throw Wrong(
                    $"found the time {time} s and the id {id}, but expected a time from 0 to 1e9 s and a neuron id."
                );
            }

            batch[at] = new(time, (int)id);
        }

        return count;
    }

    public void Dispose() => file.Dispose();

    private int LoadBlock()
    {
        int length = (int)Math.Min(BlockLength, times.Length - loaded);
        times.Load(loaded, length);
        ids.Load(loaded, length);
        loaded += (ulong)length;
        return length;
    }

    private IH5Group Choose(SpikeFileOptions options)
    {
        if (!file.LinkExists("spikes") || file.Get("spikes") is not IH5Group spikes)
        {
            throw Wrong($"this HDF5 file has no group /spikes, so it is no SONATA spike file.");
        }

        if (spikes.LinkExists("timestamps") && spikes.Get("timestamps") is IH5Dataset)
        {
            return spikes;
        }

        IH5Group[] populations = [.. spikes.Children().OfType<IH5Group>()];
        string[] names = [.. populations.Select(population => population.Name)];
        string? wanted = options.Population ?? (names is [var only] ? only : options.FallbackPopulation);
        IH5Group? chosen = Array.Find(populations, population =>
            wanted is not null && Spelling.AreSame(population.Name, wanted)
        );
        if (chosen is null && options.Population is { } unknown)
        {
            throw new InputException(path, 0, Check.UnknownText("population", unknown, names));
        }

        string listed = string.Join(", ", names.Take(30));
        Population = chosen?.Name;
        return chosen
            ?? throw Wrong(
                $"the file holds {names.Length} populations ({listed}). Choose one with {options.PopulationKey}."
            );
    }

    private Column Open(IH5Group population, string name)
    {
        if (!population.LinkExists(name) || population.Get(name) is not NativeDataset { Space.Rank: 1 } dataset)
        {
            throw Wrong($"the population '{population.Name}' has no list '{name}'.");
        }

        return Column.Of(dataset) ?? throw Wrong($"'{name}' holds neither whole numbers nor floats of 32 or 64 bits.");
    }

    private double UnitOf(NativeDataset timestamps, SpikeFileOptions options)
    {
        string stated = timestamps.AttributeExists("units") ? timestamps.Attribute("units").Read<string>() : "ms";
        return stated.Trim('\0', ' ') switch
        {
            "ms" or "milliseconds" => 1e-3,
            "s" or "seconds" => 1,
            _ => throw Wrong($"the unit of time '{stated}' is unknown. Give it as {options.TimeUnitKey}."),
        };
    }

    /// <summary>PureHDF reports damage, and what it cannot decode, with exceptions of any type.</summary>
    private T Attempt<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not SpikeNetException)
        {
            string cause = error.GetBaseException().Message;
            throw new InputException(path, 0, $"this HDF5 file is damaged, or cannot be read: {cause}", error);
        }
    }

    private InputException Wrong(FormattableString cause) => new(path, 0, FormattableString.Invariant(cause));

    /// <summary>A dataset of numbers of any type, and one block of it.</summary>
    private abstract class Column(NativeDataset dataset)
    {
        public NativeDataset Dataset => dataset;

        public ulong Length { get; } = dataset.Space.Dimensions[0];

        public double[] Values { get; } = new double[Math.Min(BlockLength, dataset.Space.Dimensions[0])];

        public static Column? Of(NativeDataset dataset) =>
            (dataset.Type.Class, dataset.Type.Size) switch
            {
                (H5DataTypeClass.FloatingPoint, 8) => new Column<double>(dataset),
                (H5DataTypeClass.FloatingPoint, 4) => new Column<float>(dataset),
                (H5DataTypeClass.FixedPoint, 8) => Whole<long, ulong>(dataset),
                (H5DataTypeClass.FixedPoint, 4) => Whole<int, uint>(dataset),
                (H5DataTypeClass.FixedPoint, 2) => Whole<short, ushort>(dataset),
                (H5DataTypeClass.FixedPoint, 1) => Whole<sbyte, byte>(dataset),
                _ => null,
            };

        public abstract void Load(ulong start, int length);

        private static Column Whole<TSigned, TUnsigned>(NativeDataset dataset)
            where TSigned : unmanaged, INumberBase<TSigned>
            where TUnsigned : unmanaged, INumberBase<TUnsigned> =>
            dataset.Type.FixedPoint.IsSigned ? new Column<TSigned>(dataset) : new Column<TUnsigned>(dataset);
    }

    private sealed class Column<T>(NativeDataset dataset) : Column(dataset)
        where T : unmanaged, INumberBase<T>
    {
        // It holds the chunk that two blocks share, however large, so that none is unpacked twice.
        private readonly H5DatasetAccess access = new(ChunkCache: new SimpleReadingChunkCache(1, ulong.MaxValue));
        private T[] stored = [];

        public override void Load(ulong start, int length)
        {
            stored = stored.Length == length ? stored : new T[length];
            Dataset.Read(access, stored, new HyperslabSelection(start, (ulong)length));
            for (int at = 0; at < length; at++)
            {
                Values[at] = double.CreateTruncating(stored[at]);
            }
        }
    }
}

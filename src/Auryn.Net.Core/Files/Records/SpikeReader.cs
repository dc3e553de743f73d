namespace Auryn.Net;

/// <summary>Streams the spikes of one text, spk or SONATA file in file order, with times in seconds.</summary>
internal sealed class SpikeReader : IBatchReader<TimedSpike>
{
    private readonly InputStream input;
    private readonly BinaryRecords? binary;
    private readonly int firstId;
    private readonly TimedSpike[] batch = new TimedSpike[1024];

    public SpikeReader(string path, SpikeFileOptions? options = null)
    {
        options ??= new();
        firstId = options.FirstId;
        input = InputStream.Open(path);
        try
        {
            if (input.Peek(4) is [0x89, (byte)'H', (byte)'D', (byte)'F'] || RankFiles.ExtensionOf(path) == ".h5")
            {
                Sonata = IsPipe ? throw InputStream.PipeError(path) : new(path, options);
                return;
            }

            binary = BinaryRecords.OfSpikes(input);
            Table = binary is null ? new SpikeTable(new LineReader(input), options) : null;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    public bool IsPipe => input.SizeBound is null;

    /// <summary>Null for a binary file.</summary>
    public SpikeTable? Table { get; }

    public SonataSpikes? Sonata { get; }

    /// <summary>How many spikes have been skipped for an id below the first.</summary>
    public long BelowFirstId { get; private set; }

    public ReadOnlySpan<TimedSpike> Read()
    {
        while (true)
        {
            int count = Table?.Read(batch) ?? Sonata?.Read(batch) ?? ReadBinary(binary!);
            int kept = firstId == 0 ? count : CountFromFirstId(count);
            if (kept > 0 || count == 0)
            {
                return batch.AsSpan(0, kept);
            }
        }
    }

    public void Dispose()
    {
        Table?.Dispose();
        Sonata?.Dispose();
        input.Dispose();
    }

    private int CountFromFirstId(int count)
    {
        int kept = 0;
        foreach (TimedSpike spike in batch.AsSpan(0, count))
        {
            if (spike.Id >= firstId)
            {
                batch[kept++] = spike with { Id = spike.Id - firstId };
            }
        }

        BelowFirstId += count - kept;
        return kept;
    }

    [MethodImpl(AggressiveOptimization)]
    private int ReadBinary(BinaryRecords records)
    {
        ReadOnlySpan<byte> pairs = records.Read(batch.Length);
        int count = pairs.Length / BinaryRecords.Size;
        for (int i = 0; i < count; i++)
        {
            (uint step, uint id) = BinaryRecords.At(pairs, i);
            batch[i] = new(step / records.StepsPerSecond, id < int.MaxValue ? (int)id : throw ImpossibleId(id));
        }

        return count;
    }

    private InputException ImpossibleId(uint id) =>
        new(input.Path, 0, $"the file is damaged: {id} is not a neuron id.");
}

namespace Auryn.Net;

/// <summary>Streams the spikes of one ras or spk file in file order.</summary>
internal sealed class SpikeReader : IBatchReader<TimedSpike>
{
    private readonly InputStream input;
    private readonly BinaryRecords? binary;
    private readonly TableReader? table;
    private readonly TimedSpike[] batch = new TimedSpike[1024];

    public SpikeReader(string path)
    {
        input = InputStream.Open(path);
        try
        {
            binary = BinaryRecords.OfSpikes(input);
            table = binary is null ? new TableReader(new LineReader(input), ColumnNames.Time, ColumnNames.Id) : null;
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    public bool IsPipe => input.SizeBound is null;

    public ReadOnlySpan<TimedSpike> Read() => batch.AsSpan(0, table is null ? ReadBinary(binary!) : ReadText(table));

    public void Dispose()
    {
        table?.Dispose();
        input.Dispose();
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

    [MethodImpl(AggressiveOptimization)]
    private int ReadText(TableReader rows)
    {
        const double LatestTime = 1e9;
        int count = 0;
        while (count < batch.Length && rows.TryRead(out Fields row))
        {
            var spike = new TimedSpike(row.Double("a time"), row.Id("a neuron id"));
            row.End("time id");
            batch[count++] = spike.Time is >= 0 and <= LatestTime ? spike : throw ImpossibleTime(rows, spike.Time);
        }

        return rows.Header is [var time, ..] && time.Split('_', ' ', '(', ')', '[', ']', '/').Contains("ms")
            ? throw new InputException(
                input.Path,
                0,
                $"the column '{time}' is in milliseconds, but times in seconds were expected."
            )
            : count;
    }

    private static InputException ImpossibleTime(TableReader rows, double time) =>
        rows.Lines.Error(
            FormattableString.Invariant(
                $"found {time}, but expected a time in seconds that is not negative and at most 1e9."
            )
        );

    private InputException ImpossibleId(uint id) =>
        new(input.Path, 0, $"the file is damaged: {id} is not a neuron id.");
}

namespace Auryn.Net.Gpu;

/// <summary>
/// Delivers spikes through a dense matrix or a bitmask. Neighbouring threads read neighbouring synapses, and need no
/// barrier.
/// </summary>
internal readonly struct DenseKernel<TSynapse> : IStage
    where TSynapse : struct, ITransmission
{
    public static void Run(ref Tile tile, int entry)
    {
        ConnectionEntry connection = tile.Window.Entry<ConnectionEntry>(entry);
        ArrayView<float> target = tile.Window.Array<float>(connection.Target);
        Extent spikes = tile.Window.Arriving(connection.Feed, tile.Step);
        for (int neuron = tile.Own; neuron < tile.Neurons.End && spikes.First < spikes.End; neuron += tile.Threads)
        {
            float sum = target[neuron];
            for (int arrival = spikes.First; arrival < spikes.End; arrival++)
            {
                int pre = tile.Window.Arrivals[arrival];
                if (connection.Joins(ref tile.Window, pre, neuron))
                {
                    sum += TSynapse.Transmit(
                        ref tile,
                        ref connection,
                        arrival,
                        neuron,
                        ((long)pre * connection.Pitch) + neuron
                    );
                    tile.Events++;
                }
                else if (connection.Pitch > 0)
                {
                    // A dense row adds its absent synapses as zeros on the CPU, which turns -0 into 0.
                    sum = sum == 0f ? 0f : sum;
                }
            }

            target[neuron] = sum;
        }
    }
}

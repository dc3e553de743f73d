using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>A generated loop over the neurons of one table, with its constants spread over whole vectors.</summary>
internal sealed unsafe class GeneratedStep
{
    private readonly NeuronLoop loop;
    private readonly HostArray<float> constants;
    private readonly float* spread;
    private readonly float* values;
    private readonly int* ids;
    private readonly int count;
    private readonly int width;
    private readonly ulong noiseKey;
    private readonly SlotTable? slots;
    private readonly Changing[] timed;
    private readonly Changing[] keyHalves;

    /// <param name="step">A step whose ports are those of <see cref="INeuronState{T}"/>.</param>
    /// <param name="table">The variables.</param>
    /// <param name="group">The neurons that they belong to.</param>
    /// <param name="noiseKey">The key of its random numbers.</param>
    /// <param name="loops">What makes and keeps loops.</param>
    public GeneratedStep(LaneProgram step, StateTable table, NeuronGroup group, ulong noiseKey, GeneratedLoops loops)
    {
        slots = table.Expressions.Compiled?.Slots;
        this.noiseKey = noiseKey;
        values = table.Values.Pointer;
        ids = group.Ids.Pointer;
        count = group.Own.Count;
        width = loops.Width;

        int firstKey = slots?.Fixed.Length ?? 0;
        LaneProgram program = WithNoiseWrittenOut(step, firstKey);
        loop = loops.For(program, table.Stride);
        LaneInstruction[] listed = [.. VectorEmitter.ConstantsOf(program)];
        constants = new(program.Instructions.Count * width);
        spread = constants.Pointer;
        List<Changing> changing = [];
        foreach ((int index, LaneInstruction constant) in listed.Index())
        {
            int slot = (int)constant.Immediate;
            if (constant.Op == LaneOp.Literal)
            {
                Spread(index, constant.Immediate);
                continue;
            }

            Spread(index, slot < firstKey ? BitConverter.SingleToUInt32Bits(slots!.Fixed[slot]) : 0);
            changing.Add(new(index, slot));
        }

        timed = [.. changing.Where(each => slots?.TimedSlots.Contains(each.Slot) ?? false)];
        keyHalves =
        [
            .. changing.Where(each => each.Slot >= firstKey).Select(each => each with { Slot = each.Slot - firstKey }),
        ];
    }

    /// <summary>Takes a step, lists the neurons that fire, padding too, and returns their number.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int Run(long step, int* spikes)
    {
        if (timed.Length > 0)
        {
            ReadOnlySpan<uint> row = MemoryMarshal.Cast<float, uint>(slots!.RowOf(step));
            foreach ((int constant, int slot) in timed)
            {
                Spread(constant, row[slot]);
            }
        }

        foreach ((int constant, int half) in keyHalves)
        {
            ulong key = new StepNoise(noiseKey, step).KeyOf(half / 2);
            Spread(constant, (uint)(key >> (half % 2 * 32)));
        }

        return loop(values, ids, spread, spikes, count);
    }

    /// <summary>Puts the hash in the place of each random draw. The two halves of its key become slots.</summary>
    private static LaneProgram WithNoiseWrittenOut(LaneProgram step, int firstKey)
    {
        OrderedDictionary<LanePort, TracedLane> writes = [];
        TracedLane fires = step.Replay(TracedLane.Slot, Read, (port, value) => writes[port] = value);
        return new(writes, fires);

        TracedLane Read(LanePort port) =>
            port.Member switch
            {
                NeuronPorts.Uniform => Hash(port.Index!.Value),
                NeuronPorts.Normal => StepNoise.NormalOf(
                    Hash(StepNoise.Draws + port.Index!.Value),
                    Hash((2 * StepNoise.Draws) + port.Index.Value)
                ),
                _ => TracedLane.Read(port),
            };

        TracedLane Hash(int draw) =>
            StepNoise.Hash(
                TracedLane.Read(VectorEmitter.Ids),
                TracedLane.Slot(firstKey + (2 * draw)),
                TracedLane.Slot(firstKey + (2 * draw) + 1)
            );
    }

    [MethodImpl(AggressiveInlining)]
    private void Spread(int constant, uint bits) => new Span<uint>(spread + (constant * width), width).Fill(bits);

    /// <summary>A constant that is set before each step, and the slot or half of a key that it is set from.</summary>
    private readonly record struct Changing(int Constant, int Slot);
}

/// <summary>Makes loops, and keeps them: groups of one model and size share one, whatever their parameters.</summary>
internal sealed class GeneratedLoops(int vectorBits)
{
    private readonly Dictionary<string, NeuronLoop> made = [];

    /// <summary>The neurons in a vector. Where a machine has no vectors, .NET stands in for the narrowest.</summary>
    public int Width { get; } = Math.Max(vectorBits, 128) / 32;

    public NeuronLoop For(LaneProgram program, int stride)
    {
        string key = $"{stride}\n{program.Shape}";
        return made.TryGetValue(key, out NeuronLoop? loop)
            ? loop
            : made[key] = VectorEmitter.Compile(program, Width * 32, stride);
    }
}

namespace Auryn.Net;

/// <summary>An operation on the results of earlier instructions, by their places. An absent operand is -1.</summary>
internal sealed record LaneInstruction(LaneOp Op, int A, int B, int C, uint Immediate, LanePort? Port)
{
    public IEnumerable<int> Operands => new[] { A, B, C }.Where(operand => operand >= 0);

    /// <summary>Whether it can be had again at no cost, so that it needs no local.</summary>
    public bool IsConstant => Op is LaneOp.Literal or LaneOp.Slot;
}

/// <summary>The instruction whose result goes to a port.</summary>
internal sealed record LaneWrite(LanePort Port, int Value);

/// <summary>
/// Straight-line lane code, in which nothing is computed twice or for nothing. All reads come before all writes.
/// </summary>
internal sealed class LaneProgram
{
    private readonly List<LaneInstruction> instructions = [];
    private readonly List<LaneWrite> writes = [];
    private readonly Dictionary<LaneInstruction, int> placeOfInstruction = [];
    private readonly Dictionary<LaneNode, int> placeOfNode = [];

    /// <param name="written">The last value of each port that is written. One that has not changed is left out.</param>
    /// <param name="result">What the code returns: a lane, the bits of a mask, or nothing.</param>
    public LaneProgram(IEnumerable<KeyValuePair<LanePort, TracedLane>> written, TracedLane? result)
    {
        foreach ((LanePort port, TracedLane value) in written)
        {
            if (value.Node.Port != port)
            {
                writes.Add(new(port, List(value.Node)));
            }
        }

        Result = result is { } returned ? List(returned.Node) : null;
    }

    public IReadOnlyList<LaneInstruction> Instructions => instructions;

    public IReadOnlyList<LaneWrite> Writes => writes;

    public int? Result { get; }

    /// <summary>The same for programs that are the same.</summary>
    public string Listing => $"{Shape}\n{string.Join(' ', instructions.Select(next => next.Immediate))}";

    /// <summary>The same for programs that differ only in their constants.</summary>
    public string Shape =>
        $"{string.Join('\n', instructions.Select(Spell))}\n{string.Join('\n', writes.Select(Spell))}\n{Result}";

    /// <summary>Runs the program on any lane, without generating code. With traced lanes, it splices it in.</summary>
    public T Replay<T>(Func<int, T> slot, Func<LanePort, T> read, Action<LanePort, T> write)
        where T : struct, ILane<T>
    {
        var values = new T[instructions.Count];
        for (int at = 0; at < values.Length; at++)
        {
            LaneInstruction next = instructions[at];
            values[at] = next.Op switch
            {
                LaneOp.Literal => T.FromBits(next.Immediate),
                LaneOp.Slot => slot((int)next.Immediate),
                LaneOp.Read => read(next.Port!),
                _ => Apply(next, values[next.A], values[Math.Max(0, next.B)], values[Math.Max(0, next.C)]),
            };
        }

        foreach (LaneWrite written in writes)
        {
            write(written.Port, values[written.Value]);
        }

        return Result is int result ? values[result] : default;
    }

    private static string Spell(LaneInstruction next) =>
        $"{(int)next.Op} {next.A} {next.B} {next.C} {(next.IsConstant ? 0 : next.Immediate)} {next.Port?.Member} {next.Port?.Index}";

    private static string Spell(LaneWrite write) => $"{write.Port.Member} {write.Port.Index} {write.Value}";

    private static T Apply<T>(LaneInstruction instruction, T a, T b, T c)
        where T : struct, ILane<T> =>
        instruction.Op switch
        {
            LaneOp.Add => a + b,
            LaneOp.Subtract => a - b,
            LaneOp.Multiply => a * b,
            LaneOp.Divide => a / b,
            LaneOp.Negate => -a,
            LaneOp.Less => (a < b).Bits,
            LaneOp.Greater => (a > b).Bits,
            LaneOp.Select => T.Select(new(a), b, c),
            LaneOp.Min => T.Min(a, b),
            LaneOp.Max => T.Max(a, b),
            LaneOp.Sqrt => T.Sqrt(a),
            LaneOp.And => T.And(a, b),
            LaneOp.Or => T.Or(a, b),
            LaneOp.Xor => T.Xor(a, b),
            LaneOp.AddBits => T.AddBits(a, b),
            LaneOp.MultiplyBits => T.MultiplyBits(a, b),
            LaneOp.ShiftLeft => T.ShiftLeft(a, (int)instruction.Immediate),
            LaneOp.ShiftRight => T.ShiftRight(a, (int)instruction.Immediate),
            LaneOp.IntegerToFloat => T.IntegerToFloat(a),
            LaneOp.CountUp => T.CountUp(a, new(b)),
            _ => T.Not(new(a)).Bits,
        };

    /// <summary>Lists a node after its operands, without recursion: a chain may be thousands of nodes long.</summary>
    private int List(LaneNode root)
    {
        Stack<LaneNode> pending = new([root]);
        while (pending.TryPeek(out LaneNode? node))
        {
            if (Array.Find(node.Operands, operand => !placeOfNode.ContainsKey(operand)) is { } first)
            {
                pending.Push(first);
                continue;
            }

            int[] places = [.. node.Operands.Select(operand => placeOfNode[operand]), -1, -1, -1];
            var instruction = new LaneInstruction(node.Op, places[0], places[1], places[2], node.Immediate, node.Port);
            if (placeOfInstruction.TryAdd(instruction, instructions.Count))
            {
                instructions.Add(instruction);
            }

            placeOfNode[pending.Pop()] = placeOfInstruction[instruction];
        }

        return placeOfNode[root];
    }
}

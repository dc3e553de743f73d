using System.Reflection.Emit;

namespace Auryn.Net;

/// <summary>Turns a lane program into IL. A subclass says how its lanes compute, and where their ports are.</summary>
internal abstract class LaneEmitter(ILGenerator il, Type lane, LaneProgram program)
{
    private readonly Dictionary<int, LocalBuilder> locals = [];
    private readonly Stack<LocalBuilder> spare = [];

    protected ILGenerator IL => il;

    /// <summary>Emits the instructions and the writes. The result can then be pushed.</summary>
    /// <param name="order">The places of the instructions, if they are not to come as they are listed.</param>
    protected void EmitBody(List<int>? order = null)
    {
        order ??= [.. Enumerable.Range(0, program.Instructions.Count)];
        int[] lastUse = LastUses(order);
        foreach (int at in order)
        {
            LaneInstruction instruction = program.Instructions[at];
            if (instruction.IsConstant)
            {
                continue;
            }

            Compute(instruction);

            // The JIT keeps only so many locals in registers, so each is used again.
            foreach (int operand in instruction.Operands)
            {
                if (lastUse[operand] == at && locals.Remove(operand, out LocalBuilder? free))
                {
                    spare.Push(free);
                }
            }

            locals[at] = spare.Count > 0 ? spare.Pop() : il.DeclareLocal(lane);
            il.Emit(OpCodes.Stloc, locals[at]);
        }

        foreach (LaneWrite write in program.Writes)
        {
            Write(write);
        }
    }

    /// <summary>Pushes the result of an instruction.</summary>
    protected void Push(int place)
    {
        if (program.Instructions[place].IsConstant)
        {
            PushConstant(program.Instructions[place]);
        }
        else
        {
            il.Emit(OpCodes.Ldloc, locals[place]);
        }
    }

    protected abstract void PushConstant(LaneInstruction constant);

    /// <summary>Leaves the result of a read or an operation on the stack.</summary>
    protected abstract void Compute(LaneInstruction instruction);

    protected abstract void Write(LaneWrite write);

    private int[] LastUses(List<int> order)
    {
        int[] lastUse = new int[program.Instructions.Count];
        foreach (int at in order)
        {
            foreach (int operand in program.Instructions[at].Operands)
            {
                lastUse[operand] = at;
            }
        }

        foreach (LaneWrite write in program.Writes)
        {
            lastUse[write.Value] = int.MaxValue;
        }

        if (program.Result is int result)
        {
            lastUse[result] = int.MaxValue;
        }

        return lastUse;
    }
}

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
    /// <param name="reach">For how many instructions a value stays in a local. Later uses find it set aside.</param>
    protected void EmitBody(IEnumerable<int>? order = null, int reach = int.MaxValue)
    {
        order ??= Enumerable.Range(0, program.Instructions.Count);
        int[] computed = [.. order.Where(at => !program.Instructions[at].IsConstant)];
        var uses = new LaneUses(program, computed, reach);
        foreach ((int turn, int at) in computed.Index())
        {
            Compute(program.Instructions[at]);

            // The JIT keeps only so many locals in registers, so each is used again.
            foreach (int operand in program.Instructions[at].Operands)
            {
                ReleaseIfDone(operand, uses, turn);
            }

            locals[at] = spare.Count > 0 ? spare.Pop() : il.DeclareLocal(lane);
            il.Emit(OpCodes.Stloc, locals[at]);
            if (uses.IsUsedOutOfReach(at))
            {
                SetAside(at);
            }

            ReleaseIfDone(at, uses, turn);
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
        else if (locals.TryGetValue(place, out LocalBuilder? local))
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else
        {
            PushSetAside(place);
        }
    }

    /// <summary>Copies a result to memory. Only an emitter that limits the reach needs it.</summary>
    protected virtual void SetAside(int place) => throw new NotSupportedException();

    protected virtual void PushSetAside(int place) => throw new NotSupportedException();

    protected abstract void PushConstant(LaneInstruction constant);

    /// <summary>Leaves the result of a read or an operation on the stack.</summary>
    protected abstract void Compute(LaneInstruction instruction);

    protected abstract void Write(LaneWrite write);

    private void ReleaseIfDone(int place, LaneUses uses, int turn)
    {
        if (uses.LastTurnInReach(place) == turn && locals.Remove(place, out LocalBuilder? free))
        {
            spare.Push(free);
        }
    }
}

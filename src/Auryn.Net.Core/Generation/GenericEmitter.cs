using System.Reflection;
using System.Reflection.Emit;

namespace Auryn.Net;

/// <summary>
/// Emits the body of a method <c>M&lt;T, TState&gt;(TState state, ...)</c> that is generic over its lane, as a
/// hand-written model's is. A further argument is read as the port of its name.
/// </summary>
/// <param name="il">The method's body.</param>
/// <param name="program">What it does.</param>
/// <param name="declared">The method of the interface.</param>
/// <param name="generics">The method's own T and TState.</param>
/// <param name="slots">The struct's field for each slot.</param>
internal sealed class GenericEmitter(
    ILGenerator il,
    LaneProgram program,
    MethodInfo declared,
    Type[] generics,
    FieldInfo[] slots
) : LaneEmitter(il, generics[0], program)
{
    private const BindingFlags AnyMember =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    private readonly Type lane = generics[0];
    private readonly Type mask = typeof(Mask<>).MakeGenericType(generics[0]);
    private readonly int? result = program.Result;

    public void Emit()
    {
        EmitBody();
        if (result is int value)
        {
            Push(value);
        }

        if (declared.ReturnType.IsGenericType)
        {
            MakeMask();
        }

        IL.Emit(OpCodes.Ret);
    }

    protected override void PushConstant(LaneInstruction constant)
    {
        float literal = BitConverter.UInt32BitsToSingle(constant.Immediate);
        if (constant.Op == LaneOp.Slot)
        {
            IL.Emit(OpCodes.Ldarg_0);
            IL.Emit(OpCodes.Ldfld, slots[constant.Immediate]);
            CallLane("op_Implicit");
        }
        else if (float.IsNormal(literal))
        {
            IL.Emit(OpCodes.Ldc_R4, literal);
            CallLane("op_Implicit");
        }
        else
        {
            // These bits are an integer, which must not pass through a float's text.
            IL.Emit(OpCodes.Ldc_I4, (int)constant.Immediate);
            CallLane("FromBits");
        }
    }

    protected override void Compute(LaneInstruction instruction)
    {
        if (instruction.Port is { } port)
        {
            Read(port);
            return;
        }

        string name = NameOf(instruction.Op);
        MethodInfo method = typeof(ILane<>).GetMethod(name, AnyMember)!;
        foreach ((int operand, ParameterInfo parameter) in instruction.Operands.Zip(method.GetParameters()))
        {
            Push(operand);
            if (parameter.ParameterType.IsGenericType)
            {
                MakeMask();
            }
        }

        if (instruction.Op is LaneOp.ShiftLeft or LaneOp.ShiftRight)
        {
            IL.Emit(OpCodes.Ldc_I4, (int)instruction.Immediate);
        }

        CallLane(name);
        if (method.ReturnType.IsGenericType)
        {
            IL.Emit(OpCodes.Ldfld, TypeBuilder.GetField(mask, typeof(Mask<>).GetField("Bits", AnyMember)!));
        }
    }

    protected override void Write(LaneWrite write)
    {
        PushState(write.Port);
        Push(write.Value);
        CallState($"set_{write.Port.Member}", $"Set{write.Port.Member}");
    }

    private static string NameOf(LaneOp op) =>
        op switch
        {
            LaneOp.Add => "op_Addition",
            LaneOp.Subtract => "op_Subtraction",
            LaneOp.Multiply => "op_Multiply",
            LaneOp.Divide => "op_Division",
            LaneOp.Negate => "op_UnaryNegation",
            LaneOp.Less => "op_LessThan",
            LaneOp.Greater => "op_GreaterThan",
            _ => op.ToString(),
        };

    private void Read(LanePort port)
    {
        if (Array.Find(declared.GetParameters(), parameter => parameter.Name == port.Member) is { } argument)
        {
            IL.Emit(OpCodes.Ldarg, (short)(argument.Position + 1));
            return;
        }

        PushState(port);
        CallState($"get_{port.Member}", port.Member);
    }

    private void PushState(LanePort port)
    {
        IL.Emit(OpCodes.Ldarga_S, (byte)1);
        if (port.Index is int index)
        {
            IL.Emit(OpCodes.Ldc_I4, index);
        }
    }

    private void CallState(string accessor, string plainName)
    {
        Type state = StructEmitter.StateInterfaceOf(declared);
        MethodInfo method = state
            .GetInterfaces()
            .Select(inherited => inherited.GetGenericTypeDefinition())
            .Prepend(state)
            .Select(owner => owner.GetMethod(accessor, AnyMember) ?? owner.GetMethod(plainName, AnyMember))
            .First(found => found is not null)!;
        IL.Emit(OpCodes.Constrained, generics[1]);
        IL.Emit(OpCodes.Callvirt, TypeBuilder.GetMethod(method.DeclaringType!.MakeGenericType(lane), method));
    }

    private void CallLane(string name)
    {
        MethodInfo method = typeof(ILane<>).GetMethod(name, AnyMember)!;
        IL.Emit(OpCodes.Constrained, lane);
        IL.Emit(OpCodes.Call, TypeBuilder.GetMethod(typeof(ILane<>).MakeGenericType(lane), method));
    }

    private void MakeMask() =>
        IL.Emit(OpCodes.Newobj, TypeBuilder.GetConstructor(mask, typeof(Mask<>).GetConstructors(AnyMember)[0]));
}

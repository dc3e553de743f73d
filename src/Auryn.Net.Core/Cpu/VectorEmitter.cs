using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Steps some neurons, lists the local indices of those that fire, and returns how many do.</summary>
/// <param name="values">The first column.</param>
/// <param name="ids">The global ids.</param>
/// <param name="constants">A whole vector for each instruction: first the constants in their order, then scratch.</param>
/// <param name="spikes">Room for the count, rounded up to whole vectors.</param>
/// <param name="count">The number of neurons.</param>
internal unsafe delegate int NeuronLoop(float* values, int* ids, float* constants, int* spikes, int count);

/// <summary>
/// Emits the whole loop over a group, straight in vector instructions. Going through the lane structs, the JIT would
/// stop inlining in a large step, and spread each constant over a vector again for every few neurons.
/// </summary>
internal sealed class VectorEmitter : LaneEmitter
{
    /// <summary>The port of the neurons' global ids, as bits.</summary>
    public static readonly LanePort Ids = new("Ids");

    /// <summary>The processor overlaps the steps of several vectors by itself, if they are no longer than this.</summary>
    private const int LongestShortStep = 80;
    private const int HoistedConstants = 6;

    /// <summary>In a long step, this bounds the values in registers, since the JIT chooses badly which to spill.</summary>
    private const int Reach = 40;

    private readonly LaneProgram program;
    private readonly Type functions;
    private readonly Type floats;
    private readonly int vectorBytes;
    private readonly long strideBytes;
    private readonly Dictionary<LaneInstruction, int> indexOfConstant;
    private readonly Dictionary<LaneInstruction, LocalBuilder> hoisted = [];
    private readonly Dictionary<int, int> indexSetAside = [];

    private VectorEmitter(ILGenerator il, LaneProgram program, int vectorBits, int stride)
        : base(il, VectorOf(vectorBits).MakeGenericType(typeof(float)), program)
    {
        this.program = program;
        floats = VectorOf(vectorBits).MakeGenericType(typeof(float));
        functions = vectorBits switch
        {
            512 => typeof(Vector512),
            256 => typeof(Vector256),
            _ => typeof(Vector128),
        };
        vectorBytes = vectorBits / 8;
        strideBytes = (long)stride * sizeof(float);
        indexOfConstant = ConstantsOf(program).Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    private bool IsShort => program.Instructions.Count <= LongestShortStep;

    public static IEnumerable<LaneInstruction> ConstantsOf(LaneProgram program) =>
        program.Instructions.Where(instruction => instruction.IsConstant);

    /// <param name="program">A step whose ports are variables and <see cref="Ids"/>, and whose result is a mask.</param>
    /// <param name="vectorBits">128, 256 or 512.</param>
    /// <param name="stride">The floats from one column to the next.</param>
    public static NeuronLoop Compile(LaneProgram program, int vectorBits, int stride)
    {
        Type[] arguments = [typeof(float*), typeof(int*), typeof(float*), typeof(int*), typeof(int)];
        var method = new DynamicMethod("StepNeurons", typeof(int), arguments, typeof(VectorEmitter).Module);
        new VectorEmitter(method.GetILGenerator(), program, vectorBits, stride).EmitLoop();
        return method.CreateDelegate<NeuronLoop>();
    }

    protected override void PushConstant(LaneInstruction constant)
    {
        if (hoisted.TryGetValue(constant, out LocalBuilder? local))
        {
            IL.Emit(OpCodes.Ldloc, local);
            return;
        }

        PushFromConstants(indexOfConstant[constant]);
    }

    protected override void SetAside(int place)
    {
        indexSetAside[place] = indexOfConstant.Count + indexSetAside.Count;
        PushAddress(OpCodes.Ldarg_2, (long)indexSetAside[place] * vectorBytes);
        Push(place);
        IL.Emit(OpCodes.Stobj, floats);
    }

    protected override void PushSetAside(int place) => PushFromConstants(indexSetAside[place]);

    protected override void Compute(LaneInstruction instruction)
    {
        switch (instruction.Op)
        {
            case LaneOp.Read:
                PushAddress(instruction.Port!);
                IL.Emit(OpCodes.Ldobj, floats);
                break;
            case LaneOp.Select when Blend() is { } blend:
                Push(instruction.C);
                Push(instruction.B);
                Push(instruction.A);
                IL.Emit(OpCodes.Call, blend);
                break;
            default:
                Apply(instruction);
                break;
        }
    }

    protected override void Write(LaneWrite write)
    {
        PushAddress(write.Port);
        Push(write.Value);
        IL.Emit(OpCodes.Stobj, floats);
    }

    private static Type VectorOf(int bits) =>
        bits switch
        {
            512 => typeof(Vector512<>),
            256 => typeof(Vector256<>),
            _ => typeof(Vector128<>),
        };

    private MethodInfo? Blend() =>
        vectorBytes switch
        {
            32 when Avx.IsSupported => typeof(Avx).GetMethod(nameof(Avx.BlendVariable), [floats, floats, floats]),
            16 when Sse41.IsSupported => typeof(Sse41).GetMethod(nameof(Sse41.BlendVariable), [floats, floats, floats]),
            _ => null,
        };

    private void Apply(LaneInstruction instruction)
    {
        (string name, Type element) = VectorFunctions.Of(instruction.Op);
        Type vector = floats.GetGenericTypeDefinition().MakeGenericType(element);
        List<Type> arguments = [];
        foreach (int operand in instruction.Operands)
        {
            Push(operand);
            Reinterpret(floats, vector);
            arguments.Add(vector);
        }

        if (instruction.Op is LaneOp.ShiftLeft or LaneOp.ShiftRight)
        {
            IL.Emit(OpCodes.Ldc_I4, (int)instruction.Immediate);
            arguments.Add(typeof(int));
        }

        MethodInfo function = Find(name, element, arguments);
        IL.Emit(OpCodes.Call, function);
        Reinterpret(function.ReturnType, floats);
    }

    private void Reinterpret(Type from, Type to)
    {
        if (from != to)
        {
            Type[] elements = [from.GenericTypeArguments[0], to.GenericTypeArguments[0]];
            IL.Emit(OpCodes.Call, functions.GetMethod("As")!.MakeGenericMethod(elements));
        }
    }

    private MethodInfo Find(string name, Type element, List<Type> arguments) =>
        (name.StartsWith("op_", StringComparison.Ordinal) ? arguments[0] : functions)
            .GetMember(name, BindingFlags.Public | BindingFlags.Static)
            .Cast<MethodInfo>()
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(element) : method)
            .First(method => method.GetParameters().Select(each => each.ParameterType).SequenceEqual(arguments));

    /// <summary>Unless the load is volatile, the JIT keeps it for its next use and spills what is being computed.</summary>
    private void PushFromConstants(int index)
    {
        PushAddress(OpCodes.Ldarg_2, (long)index * vectorBytes);
        IL.Emit(OpCodes.Volatile);
        IL.Emit(OpCodes.Ldobj, floats);
    }

    private void PushAddress(LanePort port) =>
        PushAddress(port == Ids ? OpCodes.Ldarg_1 : OpCodes.Ldarg_0, (port.Index ?? 0) * strideBytes);

    private void PushAddress(OpCode argument, long offset)
    {
        IL.Emit(argument);

        // The JIT does not optimise a method with too much IL, so the short form counts.
        if (offset <= int.MaxValue)
        {
            IL.Emit(OpCodes.Ldc_I4, (int)offset);
        }
        else
        {
            IL.Emit(OpCodes.Ldc_I8, offset);
            IL.Emit(OpCodes.Conv_I);
        }

        IL.Emit(OpCodes.Add);
    }

    /// <summary>A short step waits for its loads, and has registers to spare.</summary>
    private void HoistConstants()
    {
        foreach (LaneInstruction constant in ConstantsOf(program).Take(IsShort ? HoistedConstants : 0))
        {
            LocalBuilder local = IL.DeclareLocal(floats);
            PushConstant(constant);
            IL.Emit(OpCodes.Stloc, local);
            hoisted[constant] = local;
        }
    }

    /// <summary><c>for (at = 0; at &lt; count; at += width) { step; list spikes; move values and ids on; }</c></summary>
    private void EmitLoop()
    {
        LocalBuilder at = IL.DeclareLocal(typeof(int));
        LocalBuilder fired = IL.DeclareLocal(typeof(int));
        Label body = IL.DefineLabel();
        Label test = IL.DefineLabel();
        HoistConstants();
        IL.Emit(OpCodes.Br, test);
        IL.MarkLabel(body);
        if (IsShort)
        {
            EmitBody();
        }
        else
        {
            EmitBody(LaneSchedule.Interleave(program), Reach);
        }

        ListSpikes(at, fired);
        PushAddress(OpCodes.Ldarg_0, vectorBytes);
        IL.Emit(OpCodes.Starg_S, (byte)0);
        PushAddress(OpCodes.Ldarg_1, vectorBytes);
        IL.Emit(OpCodes.Starg_S, (byte)1);
        Increase(at, vectorBytes / sizeof(float));
        IL.MarkLabel(test);
        IL.Emit(OpCodes.Ldloc, at);
        IL.Emit(OpCodes.Ldarg_S, (byte)4);
        IL.Emit(OpCodes.Blt, body);
        IL.Emit(OpCodes.Ldloc, fired);
        IL.Emit(OpCodes.Ret);
    }

    /// <summary><c>for (bits = mask; bits != 0; bits &amp;= bits - 1) spikes[fired++] = at + lowest(bits);</c></summary>
    private void ListSpikes(LocalBuilder at, LocalBuilder fired)
    {
        LocalBuilder bits = IL.DeclareLocal(typeof(uint));
        Label next = IL.DefineLabel();
        Label done = IL.DefineLabel();
        Push(program.Result!.Value);
        IL.Emit(OpCodes.Call, Find(nameof(Vector256.ExtractMostSignificantBits), typeof(float), [floats]));
        IL.Emit(OpCodes.Conv_U4);
        IL.Emit(OpCodes.Dup);
        IL.Emit(OpCodes.Stloc, bits);
        IL.Emit(OpCodes.Brfalse, done);
        IL.MarkLabel(next);
        IL.Emit(OpCodes.Ldarg_3);
        IL.Emit(OpCodes.Ldloc, at);
        IL.Emit(OpCodes.Ldloc, bits);
        IL.Emit(
            OpCodes.Call,
            typeof(BitOperations).GetMethod(nameof(BitOperations.TrailingZeroCount), [typeof(uint)])!
        );
        IL.Emit(OpCodes.Add);
        IL.Emit(OpCodes.Stind_I4);
        PushAddress(OpCodes.Ldarg_3, sizeof(int));
        IL.Emit(OpCodes.Starg_S, (byte)3);
        Increase(fired, 1);
        IL.Emit(OpCodes.Ldloc, bits);
        Increase(bits, -1);
        IL.Emit(OpCodes.Ldloc, bits);
        IL.Emit(OpCodes.And);
        IL.Emit(OpCodes.Dup);
        IL.Emit(OpCodes.Stloc, bits);
        IL.Emit(OpCodes.Brtrue, next);
        IL.MarkLabel(done);
    }

    private void Increase(LocalBuilder counter, int amount)
    {
        IL.Emit(OpCodes.Ldloc, counter);
        IL.Emit(OpCodes.Ldc_I4, amount);
        IL.Emit(OpCodes.Add);
        IL.Emit(OpCodes.Stloc, counter);
    }
}

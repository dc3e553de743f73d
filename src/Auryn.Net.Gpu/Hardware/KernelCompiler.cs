using System.Reflection;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;

namespace Auryn.Net.Gpu;

/// <summary>Compiles each kernel once for a device. The step loop is compiled for the kinds of stage that a network has.</summary>
internal sealed class KernelCompiler(DeviceQueue queue)
{
    private readonly Dictionary<MethodInfo, Delegate> compiled = [];

    public static MethodInfo Sources => typeof(SourceKernel).GetMethod(nameof(SourceKernel.Run))!;

    public static MethodInfo Vectors => typeof(VectorKernel).GetMethod(nameof(VectorKernel.Run))!;

    /// <summary>Everything is inlined, users' unmarked helpers too, so that a tile's fields stay in registers.</summary>
    public static Context.Builder Configure() => Context.Create().Inlining(InliningMode.Aggressive).Optimize(OptimizationLevel.O1).DebugSymbols(DebugSymbolsMode.Disabled);

    public static MethodInfo StepLoopOf(IEnumerable<Type> kinds) => typeof(WindowKernel).GetMethod(nameof(WindowKernel.Run))!
        .MakeGenericMethod(kinds.Reverse().Aggregate(typeof(NoMoreKinds), (rest, kind) => typeof(StageKinds<,>).MakeGenericType(kind, rest)));

    public Action<AcceleratorStream, KernelConfig, Window, TArgument> Load<TArgument>(MethodInfo kernel)
    {
        if (!compiled.TryGetValue(kernel, out Delegate? launcher))
        {
            CompiledKernel code = GeneratedCode.Amend(queue.Accelerator.CompileKernel(EntryPointDescription.FromExplicitlyGroupedKernel(kernel)));
            compiled[kernel] = launcher = queue.Accelerator.LoadKernel(code).CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, Window, TArgument>>();
            queue.Traffic.Compilations++;
        }

        return (Action<AcceleratorStream, KernelConfig, Window, TArgument>)launcher;
    }

    public Action<AcceleratorStream, KernelConfig, Window, int> LoadStepLoop(IReadOnlyList<StageKind> kinds)
    {
        MethodInfo kernel = StepLoopOf(kinds.Select(kind => kind.Type));
        if (!compiled.ContainsKey(kernel))
        {
            ModelAccess.Grant(queue.Accelerator.Context, kinds.Select(kind => kind.Type));
        }

        try
        {
            return Load<int>(kernel);
        }
        catch (InternalCompilerException) when (kinds.Count > 1)
        {
            // Alone, the kind at fault names its part.
            foreach (StageKind kind in kinds)
            {
                LoadStepLoop([kind]);
            }

            throw;
        }
        catch (InternalCompilerException error) when (kinds is [{ Model: { } model } kind])
        {
            throw ModelAccess.Refusal(kind.Part, model, $"{error.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.')}. Keep its step to lanes, numbers and methods of structs", error);
        }
    }
}

/// <summary>An <see cref="IStage"/>, with the first part that needs it and the model that it runs, if any.</summary>
internal sealed record StageKind(Type Type, NetworkPart Part, Type? Model);

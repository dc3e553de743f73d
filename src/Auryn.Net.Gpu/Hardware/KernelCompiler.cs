using System.Reflection;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace Auryn.Net.Gpu;

/// <summary>
/// Compiles each kernel once for a device. The step loop is compiled for the kinds of stage that a network has.
/// </summary>
internal sealed class KernelCompiler(DeviceQueue queue)
{
    private readonly Dictionary<MethodInfo, Delegate> compiled = [];

    public static MethodInfo Sources => typeof(SourceKernel).GetMethod(nameof(SourceKernel.Run))!;

    public static MethodInfo Vectors => typeof(VectorKernel).GetMethod(nameof(VectorKernel.Run))!;

    /// <summary>
    /// Everything is inlined, users' unmarked helpers too, so that a tile's fields stay in registers.
    /// </summary>
    public static Context.Builder Configure() =>
        Context
            .Create()
            .Inlining(InliningMode.Aggressive)
            .Optimize(OptimizationLevel.O1)
            .DebugSymbols(DebugSymbolsMode.Disabled);

    public static MethodInfo StepLoopOf(IEnumerable<Type> kinds) =>
        typeof(WindowKernel)
            .GetMethod(nameof(WindowKernel.Run))!
            .MakeGenericMethod(
                kinds
                    .Reverse()
                    .Aggregate(typeof(NoMoreKinds), (rest, kind) => typeof(StageKinds<,>).MakeGenericType(kind, rest))
            );

    public Action<AcceleratorStream, KernelConfig, Window, TArgument> Load<TArgument>(MethodInfo kernel)
        where TArgument : unmanaged
    {
        if (!compiled.TryGetValue(kernel, out Delegate? launcher))
        {
            compiled[kernel] = launcher = queue.Emulator?.Substitute<TArgument>(kernel)
                ?? queue
                    .Load(
                        GeneratedCode.Amend(
                            queue.Accelerator.CompileKernel(EntryPointDescription.FromExplicitlyGroupedKernel(kernel))
                        )
                    )
                    .CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, Window, TArgument>>();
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
        catch (Exception error) when (IsFromCompiler(error))
        {
            foreach (StageKind kind in kinds.Where(kind => kind.Model is not null))
            {
                CompileAlone(kind);
            }

            throw new SpikeNetException(
                $"The step loop cannot be compiled for {queue.Description}: {CauseOf(error)}.",
                error
            );
        }
    }

    /// <summary>
    /// Finds out if a kind is the one at fault. It takes a new context, since one that has failed also fails on sound
    /// code.
    /// </summary>
    private static void CompileAlone(StageKind kind)
    {
        using Context context = Configure().ToContext();
        using var backend = new PTXBackend(context, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null!);
        try
        {
            backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(StepLoopOf([kind.Type])), default);
        }
        catch (Exception error) when (IsFromCompiler(error))
        {
            throw ModelAccess.Refusal(
                kind.Part,
                kind.Model!,
                $"ILGPU fails to compile it ({CauseOf(error)}). Keep its step to lanes, numbers and methods of structs",
                error
            );
        }
    }

    private static string CauseOf(Exception error) =>
        error.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.');

    /// <summary>Some code gets past ILGPU's checks and crashes one of its parallel passes instead.</summary>
    private static bool IsFromCompiler(Exception error) => error is InternalCompilerException or AggregateException;
}

/// <summary>An <see cref="IStage"/>, with the first part that needs it and the model that it runs, if any.</summary>
internal sealed record StageKind(Type Type, NetworkPart Part, Type? Model);

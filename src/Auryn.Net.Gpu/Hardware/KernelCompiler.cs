using System.Reflection;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Auryn.Net.Gpu;

/// <summary>
/// Compiles each kernel once for a device. The step loop is compiled for the kinds of stage that a network has.
/// </summary>
internal sealed class KernelCompiler(DeviceQueue queue)
{
    private readonly Dictionary<MethodInfo, Delegate> compiled = [];

    public static MethodInfo Binning => typeof(BinningKernel).GetMethod(nameof(BinningKernel.Run))!;

    public static MethodInfo Vectors => typeof(VectorKernel).GetMethod(nameof(VectorKernel.Run))!;

    /// <summary>
    /// Everything is inlined, users' unmarked helpers too, so that a tile's fields stay in registers.
    /// </summary>
    public static Context.Builder Configure()
    {
        OrderedArithmetic.Register();
        return Context
            .Create()
            .Inlining(InliningMode.Aggressive)
            .Optimize(OptimizationLevel.O1)
            .DebugSymbols(DebugSymbolsMode.Disabled);
    }

    public static MethodInfo StepLoopOf(IEnumerable<Type> kinds) =>
        typeof(WindowKernel)
            .GetMethod(nameof(WindowKernel.Run))!
            .MakeGenericMethod(ListOf(kinds, typeof(StageKinds<,>), typeof(NoMoreKinds)));

    public static MethodInfo SourcesOf(IEnumerable<Type> kinds) =>
        typeof(SourceKernel)
            .GetMethod(nameof(SourceKernel.Run))!
            .MakeGenericMethod(ListOf(kinds, typeof(SourceKinds<,>), typeof(SpikeCount)));

    public Launcher<TArgument> Load<TArgument>(MethodInfo kernel)
        where TArgument : unmanaged
    {
        if (!compiled.TryGetValue(kernel, out Delegate? launcher))
        {
            launcher = queue.Emulator?.Substitute<TArgument>(kernel) ?? Compile<TArgument>(kernel);
            compiled[kernel] = launcher;
            queue.Traffic.Compilations++;
        }

        return (Launcher<TArgument>)launcher;
    }

    public Launcher<int> LoadStepLoop(IReadOnlyList<StageKind> kinds) => LoadKinds<int>(kinds, StepLoopOf);

    public Launcher<Extent> LoadSources(IReadOnlyList<StageKind> kinds) => LoadKinds<Extent>(kinds, SourcesOf);

    private static Type ListOf(IEnumerable<Type> kinds, Type link, Type end) =>
        kinds.Reverse().Aggregate(end, (rest, kind) => link.MakeGenericType(kind, rest));

    private Launcher<TArgument> LoadKinds<TArgument>(
        IReadOnlyList<StageKind> kinds,
        Func<IEnumerable<Type>, MethodInfo> kernelOf
    )
        where TArgument : unmanaged
    {
        MethodInfo kernel = kernelOf(kinds.Select(kind => kind.Type));
        if (!compiled.ContainsKey(kernel))
        {
            ModelAccess.Grant(queue.Accelerator.Context, kinds.Select(kind => kind.Type));
        }

        try
        {
            return Load<TArgument>(kernel);
        }
        catch (Exception error) when (IsFromCompiler(error))
        {
            foreach (StageKind kind in kinds.Where(kind => kind.Model is not null))
            {
                CompileAlone(kind, kernelOf([kind.Type]));
            }

            throw new SpikeNetException(
                $"The step loop cannot be compiled for {queue.Description}: {CauseOf(error)}.",
                error
            );
        }
    }

    private static string CauseOf(Exception error) =>
        error.GetBaseException().Message.Split('\n')[0].Trim().TrimEnd('.');

    /// <summary>Some code gets past ILGPU's checks and crashes one of its parallel passes instead.</summary>
    private static bool IsFromCompiler(Exception error) => error is InternalCompilerException or AggregateException;

    /// <summary>
    /// Finds out if a kind is the one at fault. It takes a new context, since one that has failed also fails on sound
    /// code.
    /// </summary>
    private void CompileAlone(StageKind kind, MethodInfo kernel)
    {
        using Context context = Configure().ToContext();
        using Backend backend = queue.Accelerator is CLAccelerator openCL
            ? new CLBackend(context, openCL.Capabilities, openCL.Vendor, openCL.CLStdVersion)
            : new PTXBackend(context, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null!);
        try
        {
            backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(kernel), default);
        }
        catch (Exception error) when (IsFromCompiler(error))
        {
            throw ModelAccess.Refusal(
                kind.Part,
                kind.Model!,
                $"ILGPU fails to compile it ({CauseOf(error)}). "
                    + "Keep its step to lanes, numbers and methods of structs",
                error
            );
        }
    }

    private Launcher<TArgument> Compile<TArgument>(MethodInfo kernel)
    {
        var entryPoint = EntryPointDescription.FromExplicitlyGroupedKernel(kernel);
        CompiledKernel code = GeneratedCode.Amend(queue.Accelerator.CompileKernel(entryPoint));
        return queue.Load(code).CreateLauncherDelegate<Launcher<TArgument>>();
    }
}

/// <summary>Starts a compiled kernel.</summary>
internal delegate void Launcher<TArgument>(
    AcceleratorStream stream,
    KernelConfig grid,
    Window window,
    TArgument argument
);

/// <summary>An <see cref="IStage"/>, with the first part that needs it and the model that it runs, if any.</summary>
internal sealed record StageKind(Type Type, NetworkPart Part, Type? Model);

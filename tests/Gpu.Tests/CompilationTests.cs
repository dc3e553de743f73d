using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;

namespace SpikeNet.Tests;

[Collection("without the emulator")]
public sealed class CompilationTests
{
    private static readonly Lazy<MethodInfo[]> OfTextRule = new(LoadTextRule);

    public static TheoryData<string> Kernels =>
        ["step loop", "step loop of the other stages", "step loop of a rule in text", "sources", "binning", "vectors"];

    /// <summary>All step loops take the same arguments, and Mesa builds larger ones in other tests.</summary>
    public static TheoryData<string> SmallKernels => ["short step loop", "sources", "binning", "vectors"];

    [Theory]
    [MemberData(nameof(Kernels))]
    public void PtxHasNoDoublesNoFusedArithmeticAndNoAtomicFloats(string kernel)
    {
        string ptx = Backends.Ptx(Find(kernel));

        Assert.Contains(kernel == "binning" ? "atom." : "mul.rn.f32", ptx);
        Assert.DoesNotMatch(@"\w\.f64", ptx);
        Assert.DoesNotMatch(@"\b(add|sub|mul)\.f32|\b(fma|mad)\.\S*f32|\.approx|\.ftz", ptx);
        Assert.DoesNotMatch(@"\b(atom|red)\.\S*(f32|cas)", ptx);
        Assert.DoesNotMatch(@"\bcall\b|\.local\b", ptx);

        // OpenCL promises 32 kB for a group, and CUDA 48 kB.
        Assert.InRange(
            Regex
                .Matches(ptx, @"\.shared .*\.b8 \w+\[(\d+)\]")
                .Sum(array => int.Parse(array.Groups[1].Value, CultureInfo.InvariantCulture)),
            SharesMemory(kernel) ? 1 : 0,
            8192
        );
    }

    [Theory]
    [MemberData(nameof(SmallKernels))]
    public void InOpenCLIntegersWrapAndBarriersOrderLocalMemory(string kernel)
    {
        string source = Backends.OpenCL(Find(kernel));

        Assert.Equal(SharesMemory(kernel), source.Contains("work_group_barrier", StringComparison.Ordinal));
        Assert.DoesNotMatch(@"\((int|long)\) *\S+ +[-+*] +\(\1\)", source);
        Assert.DoesNotMatch(@"work_group_barrier\((?!.*CLK_LOCAL_MEM_FENCE)", source);
    }

    [Theory]
    [MemberData(nameof(SmallKernels))]
    public void ArgumentsHaveTheHostsSizesAndOffsetsInOpenCL(string kernel)
    {
        string? complaint = ArgumentLayout.OpenCLComplaint(Find(kernel));

        Assert.True(complaint is null, complaint);
    }

    [Theory]
    [MemberData(nameof(SmallKernels))]
    public void ArgumentsHaveTheHostsSizesAndOffsetsInPtx(string kernel) =>
        ArgumentLayout.AssertPtxAgrees(Find(kernel));

    [Fact]
    public void AnArgumentWhoseSizeDriversDisagreeOnIsNoticed()
    {
        MethodInfo kernel = typeof(CompilationTests).GetMethod(
            nameof(TakeUnpadded),
            BindingFlags.NonPublic | BindingFlags.Static
        )!;

        Assert.Contains("padding of job", ArgumentLayout.OpenCLComplaint(kernel));
    }

    [Theory]
    [InlineData("PTX")]
    [InlineData("PTX backwards")]
    public void TheCodeGeneratedForAGpuGivesTheCpuEnginesBits(string driver) =>
        BothEngines.Agree(
            simulation =>
            {
                simulation.AddEverything();
                simulation.Run(0.02);
            },
            device: StandInDriver.Named(driver)
        );

    /// <summary>
    /// A step loop with every model passes Mesa's limit on a thread's loops, so the cases test those one by one.
    /// </summary>
    [Fact]
    public void EveryStorageGivesTheCpuEnginesBitsOnMesa() =>
        BothEngines.Agree(
            simulation =>
            {
                NeuronGroup cells = simulation.AddCells(140);
                simulation.AddEveryStorage(cells);
                simulation.Connect(
                    "plastic",
                    cells,
                    cells,
                    Networks.Weak with
                    {
                        Rule = Networks.Stdp,
                        Matrix = MatrixType.Dense,
                    }
                );
                simulation.Run(0.01);
            },
            device: Mesa.Device()
        );

    [Fact]
    public void TheTestedNetworkHasEveryBuiltInModel() =>
        Assert.Equal(
            Implementations(
                    typeof(Simulation).Assembly,
                    typeof(INeuronModel),
                    typeof(ILearningRule),
                    typeof(IPostsynapticModel)
                )
                .Select(type => type.Name)
                .Order(),
            Networks
                .Neurons.Concat<object>([.. Networks.Rules, new ExpCurrent(), new ExpConductance()])
                .Select(model => model.GetType().Name)
                .Order()
        );

    private static void TakeUnpadded(Window window, Unpadded job) => window.Bins[job.Index] = job.Value;

    private static bool SharesMemory(string kernel) => kernel is not ("sources" or "vectors");

    private static IEnumerable<Type> Implementations(Assembly assembly, params Type[] contracts) =>
        assembly
            .GetTypes()
            .Where(type => type.IsValueType && contracts.Any(type.IsAssignableTo) && !NeedsAnExtendedRule(type));

    /// <summary>No built-in rule has all events, so a rule in text tests these.</summary>
    private static bool NeedsAnExtendedRule(Type type) =>
        type.GetGenericArguments()
            .SelectMany(parameter => parameter.GetGenericParameterConstraints())
            .Any(constraint => constraint == typeof(IExtendedRule) || constraint == typeof(INeuronEvent));

    /// <summary>
    /// Each stage for all types that fit its parameter, found by reflection so that a new model or stage cannot be
    /// missed.
    /// </summary>
    private static IEnumerable<Type> Instances(Type contract) =>
        new[] { typeof(Simulation).Assembly, typeof(GpuDevice).Assembly }
            .SelectMany(assembly => Implementations(assembly, contract))
            .SelectMany(type =>
                type.IsGenericTypeDefinition
                    ? Instances(
                            type.GetGenericArguments()[0]
                                .GetGenericParameterConstraints()
                                .Single(constraint => constraint.IsInterface)
                        )
                        .Select(argument => type.MakeGenericType(argument))
                    : [type]
            );

    private static IEnumerable<Type> KindsIn(Type list) =>
        list.GenericTypeArguments is [Type first, Type rest] ? KindsIn(rest).Prepend(first) : [];

    /// <summary>The kernel that is also run here, so that it is compiled once.</summary>
    private static MethodInfo StepLoopOfEverything() =>
        Loaded(simulation => simulation.AddEverything()).Single(kernel => kernel.DeclaringType == typeof(WindowKernel));

    private static MethodInfo[] LoadTextRule() =>
        Loaded(simulation => TextRules.Declare(simulation, TextRules.Restless, MatrixType.Auto, 20));

    private static MethodInfo[] Loaded(Action<Simulation> declare)
    {
        var driver = new PtxDriver();
        using var folder = new TempFolder();
        using var simulation = new Simulation(new() { Device = new GpuDevice(driver), OutputFolder = folder.Path });
        declare(simulation);
        simulation.Runner.Start();
        return [.. driver.Loaded];
    }

    private static MethodInfo Find(string kernel) =>
        kernel switch
        {
            "step loop" => StepLoopOfEverything(),
            "step loop of the other stages" => KernelCompiler.StepLoopOf(
                Instances(typeof(IStage))
                    .Where(kind => kind.Name != typeof(EquationStimulusKernel<>).Name)
                    .Except(KindsIn(StepLoopOfEverything().GetGenericArguments()[0]))
            ),
            "short step loop" => KernelCompiler.StepLoopOf([
                typeof(Auryn.Net.Gpu.SparseKernel<Static>),
                typeof(StimulusKernel),
            ]),
            "binning" => KernelCompiler.Binning,
            "step loop of a rule in text" => OfTextRule.Value.Single(one => one.DeclaringType == typeof(WindowKernel)),
            "sources" => OfTextRule.Value.Single(one => one.DeclaringType == typeof(SourceKernel)),
            _ => KernelCompiler.Vectors,
        };

    private readonly record struct Unpadded(long Value, int Index);
}

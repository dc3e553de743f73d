using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Auryn.Net.Gpu;

/// <summary>What it takes to run a struct from a user's assembly in a kernel.</summary>
internal static class ModelAccess
{
    private static readonly Type[] Numbers =
    [
        typeof(float),
        typeof(int),
        typeof(uint),
        typeof(double),
        typeof(long),
        typeof(ulong),
    ];

    /// <summary>
    /// A model reaches the device as its bytes, so it may hold only what ILGPU lays out as .NET does. The emulator
    /// would not notice.
    /// </summary>
    public static void RequirePlainNumbers(NetworkPart part, Type model)
    {
        if (FirstObstacle(model, "it") is { } obstacle)
        {
            throw Refusal(part, model, $"{obstacle}. Keep only float, int, long, double, and plain structs of those");
        }
    }

    public static InputException Refusal(NetworkPart part, Type model, string cause, Exception? inner = null) =>
        new($"{part}: {model.Name} cannot run on a GPU: {cause}, or use the CPU engine.", inner) { Subject = part };

    /// <summary>
    /// The emulator calls a kernel from an assembly that ILGPU generates. If a model is not public, the call fails on a
    /// thread of ILGPU's and ends the process, unless that assembly is told to ignore the access checks of the model's.
    /// </summary>
    public static void Grant(Context context, IEnumerable<Type> types)
    {
        ConstructorInfo attribute = typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0];
        foreach (Assembly assembly in types.SelectMany(AssembliesOf).Distinct())
        {
            GeneratedAssembly(context.RuntimeSystem).SetCustomAttribute(new(attribute, [assembly.GetName().Name]));
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "assemblyBuilder")]
    private static extern ref AssemblyBuilder GeneratedAssembly(RuntimeSystem system);

    private static IEnumerable<Assembly> AssembliesOf(Type type) =>
        type.GenericTypeArguments.SelectMany(AssembliesOf).Append(type.Assembly);

    private static string? FirstObstacle(Type type, string name)
    {
        if (Numbers.Contains(type.IsEnum ? type.GetEnumUnderlyingType() : type))
        {
            return null;
        }

        return
            type
                is {
                    IsValueType: true,
                    IsPrimitive: false,
                    IsLayoutSequential: true,
                    StructLayoutAttribute: { Pack: 0 or >= 8, Size: <= 1 }
                }
            && !type.IsDefined(typeof(InlineArrayAttribute))
            ? type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .Select(field =>
                    FirstObstacle(field.FieldType, $"its field '{field.Name.TrimStart('<').Split('>')[0]}'")
                )
                .FirstOrDefault(obstacle => obstacle is not null)
            : $"{name} is of type {type.Name}";
    }
}

using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Makes a struct that an engine takes as it takes a hand-written model: a float for each slot, and a generic method
/// for each lane program.
/// </summary>
internal static class StructEmitter
{
    // A type is never unloaded, so one that has been made is kept. Sharing it also shares its compiled kernels.
    private static readonly ConcurrentDictionary<string, Lazy<Type>> Made = new();
    private static int assemblies;

    /// <summary>Makes a boxed struct that holds some slots.</summary>
    /// <param name="name">The type's name, for messages.</param>
    /// <param name="contract">The interface. Its methods that have no program and no default do nothing.</param>
    /// <param name="programs">The programs, by the names of their methods.</param>
    /// <param name="slots">The values of the slots; at least one.</param>
    public static object Create(
        string name,
        Type contract,
        IReadOnlyDictionary<string, LaneProgram> programs,
        ReadOnlySpan<float> slots
    )
    {
        int count = slots.Length;
        IEnumerable<string> listings = programs.Select(program => $"{program.Key}\n{program.Value.Listing}");
        string key = $"{name}\n{contract}\n{count}\n{string.Join('\n', listings)}";
        Type type = Made.GetOrAdd(key, _ => new(() => Define(name, contract, programs, count))).Value;
        return RuntimeHelpers.Box(ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(slots)), type.TypeHandle)!;
    }

    /// <summary>The generic interface that a method's TState must implement.</summary>
    public static Type StateInterfaceOf(MethodInfo method) =>
        method
            .GetGenericArguments()[1]
            .GetGenericParameterConstraints()
            .First(constraint => constraint.IsInterface)
            .GetGenericTypeDefinition();

    private static Type Define(string name, Type contract, IReadOnlyDictionary<string, LaneProgram> programs, int slots)
    {
        // Core lets an assembly of this name see the lanes' internal operations.
        // Other generated code, such as ILGPU's, tells two of them apart only by their versions.
        (int major, int minor) = Math.DivRem(Interlocked.Increment(ref assemblies), ushort.MaxValue);
        var identity = new AssemblyName("Auryn.Net.Generated") { Version = new(major, minor) };
        var assembly = AssemblyBuilder.DefineDynamicAssembly(identity, AssemblyBuilderAccess.Run);
        TypeBuilder type = assembly
            .DefineDynamicModule("Generated")
            .DefineType(
                string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')),
                TypeAttributes.Public | TypeAttributes.Sealed | TypeAttributes.SequentialLayout,
                typeof(ValueType)
            );
        FieldInfo[] fields =
        [
            .. Enumerable
                .Range(0, slots)
                .Select(slot => type.DefineField($"Slot{slot}", typeof(float), FieldAttributes.Public)),
        ];
        foreach (Type implemented in contract.GetInterfaces().Append(contract))
        {
            type.AddInterfaceImplementation(implemented);
            foreach (MethodInfo declared in implemented.GetMethods())
            {
                if (declared.IsAbstract || programs.ContainsKey(declared.Name))
                {
                    Implement(type, declared, programs.GetValueOrDefault(declared.Name), fields);
                }
            }
        }

        return type.CreateType();
    }

    private static void Implement(TypeBuilder type, MethodInfo declared, LaneProgram? program, FieldInfo[] fields)
    {
        const MethodAttributes Implementation =
            MethodAttributes.Public
            | MethodAttributes.Final
            | MethodAttributes.HideBySig
            | MethodAttributes.NewSlot
            | MethodAttributes.Virtual;
        MethodBuilder method = type.DefineMethod(declared.Name, Implementation);
        Type[] generics = declared.IsGenericMethod ? DefineGenerics(method, declared) : [];
        method.SetReturnType(Rebind(declared.ReturnType, generics));
        method.SetParameters([.. declared.GetParameters().Select(each => Rebind(each.ParameterType, generics))]);
        method.SetImplementationFlags(MethodImplAttributes.AggressiveInlining);
        if (program is null)
        {
            method.GetILGenerator().Emit(OpCodes.Ret);
            return;
        }

        new GenericEmitter(method.GetILGenerator(), program, declared, generics, fields).Emit();
    }

    private static Type[] DefineGenerics(MethodBuilder method, MethodInfo declared)
    {
        GenericTypeParameterBuilder[] generics = method.DefineGenericParameters("T", "TState");
        Type[] constraints = [typeof(ILane<>), StateInterfaceOf(declared)];
        foreach ((GenericTypeParameterBuilder generic, Type constraint) in generics.Zip(constraints))
        {
            generic.SetGenericParameterAttributes(declared.GetGenericArguments()[0].GenericParameterAttributes);
            generic.SetBaseTypeConstraint(typeof(ValueType));
            generic.SetInterfaceConstraints(constraint.MakeGenericType(generics[0]));
        }

        return generics;
    }

    /// <summary>A type of the interface's signature, in terms of the new method's own type parameters.</summary>
    private static Type Rebind(Type type, Type[] generics)
    {
        if (type.IsGenericParameter)
        {
            return generics[type.GenericParameterPosition];
        }

        return type.ContainsGenericParameters ? type.GetGenericTypeDefinition().MakeGenericType(generics[0]) : type;
    }
}

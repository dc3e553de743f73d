using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;
using Group = System.Text.RegularExpressions.Group;

namespace SpikeNet.Tests;

/// <summary>Compares the structs that ILGPU's launchers pass to a driver with those that its kernels expect.</summary>
internal static class ArgumentLayout
{
    /// <summary>Has Mesa check assertions about the kernel's own declarations. Returns the first that fails.</summary>
    public static string? OpenCLComplaint(MethodInfo kernel)
    {
        using Context context = KernelCompiler.Configure().ToContext();
        using Backend backend = Backends.ForOpenCL(context);
        string[] parts = Backends.OpenCL(kernel).Split("kernel void ");
        string[] declared = parts[1]
            [(parts[1].IndexOf('(', StringComparison.Ordinal) + 1)..]
            .Split(')')[0]
            .Split(',', StringSplitOptions.TrimEntries);
        string[] byValue = [.. declared.Where(parameter => !parameter.Contains('*', StringComparison.Ordinal))];
        Assert.Equal(kernel.GetParameters().Length, byValue.Length);

        var source = new StringBuilder(Regex.Replace(parts[0], "#pragma OPENCL EXTENSION.*", ""));
        void Require(string condition, string subject) =>
            source.AppendLine(CultureInfo.InvariantCulture, $"_Static_assert({condition}, \"{subject}\");");
        foreach ((ParameterInfo parameter, string declaration) in kernel.GetParameters().Zip(byValue))
        {
            string type = declaration[..declaration.LastIndexOf(' ')];
            Type passed = Passed(backend.ArgumentMapper, parameter.ParameterType);

            // The launcher takes the size from ILGPU's own idea of the type.
            Require(
                $"sizeof({type}) == {backend.ArgumentMapper.TypeContext.CreateType(passed).Size}",
                $"size of {parameter.Name}"
            );
            Require($"sizeof({type}) == {Interop.SizeOf(passed)}", $".NET's size of {parameter.Name}");

            // Mesa does not count padding at the end of a struct, and other drivers do, so there must be none.
            Field last = FieldsOf(passed).Last();
            Require($"sizeof({type}) == {last.Offset + last.Size}", $"padding of {parameter.Name}");
            foreach ((int index, Field field) in FieldsOf(passed).Index().Where(_ => !passed.IsPrimitive))
            {
                Require(
                    $"__builtin_offsetof({type}, field_{index}) == {field.Offset}",
                    $"field {index} of {parameter.Name}"
                );
            }
        }

        var mesa = (CLDevice)GpuSearch.OpenCL[Mesa.Device().Index!.Value];
        return OpenCLDevice.Complaint(mesa, $"{source}kernel void nothing() {{ }}", CLCVersion.CL20);
    }

    /// <summary>CUDA takes all arguments as one struct, and a kernel begins by loading each field of each.</summary>
    public static void AssertPtxAgrees(MethodInfo kernel)
    {
        using Context context = KernelCompiler.Configure().ToContext();
        using Backend backend = Backends.ForCuda(context);
        string ptx = Backends.Ptx(kernel);
        MatchCollection declared = Regex.Matches(ptx, @"\s\.param (?:\.align (\d+) )?\.b(\d+) (\w+)(?:\[(\d+)\])?");
        Assert.Equal(kernel.GetParameters().Length, declared.Count);
        foreach ((ParameterInfo parameter, Match declaration) in kernel.GetParameters().Zip(declared))
        {
            Type passed = Passed(backend.ArgumentMapper, parameter.ParameterType);
            Field[] fields = [.. FieldsOf(passed)];
            int unit = Number(declaration.Groups[2], 0) / 8;
            Assert.Equal(Interop.SizeOf(passed), unit * Number(declaration.Groups[4], 1));
            Assert.Equal(fields.Max(field => field.Size), Number(declaration.Groups[1], unit));
            Assert.Equal(fields, LoadedFields(ptx, declaration.Groups[3].Value));
        }
    }

    private static IEnumerable<Field> LoadedFields(string ptx, string parameter)
    {
        foreach (Match load in Regex.Matches(ptx, $@"ld\.param(?:\.v(\d))?\.[a-z](\d+)\s.*\[{parameter}(?:\+(\d+))?\]"))
        {
            int size = Number(load.Groups[2], 0) / 8;
            for (int element = 0; element < Number(load.Groups[1], 1); element++)
            {
                yield return new(Number(load.Groups[3], 0) + (element * size), size);
            }
        }
    }

    private static int Number(Group text, int otherwise) =>
        text.Success ? int.Parse(text.Value, CultureInfo.InvariantCulture) : otherwise;

    /// <summary>The numbers and pointers in a type, however deeply nested, as .NET lays them out.</summary>
    private static IEnumerable<Field> FieldsOf(Type type, int offset = 0)
    {
        if (type.IsPrimitive || type.IsPointer || type.IsEnum)
        {
            return [new(offset, RuntimeHelpers.SizeOf(type.TypeHandle))];
        }

        return type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .SelectMany(field => FieldsOf(field.FieldType, offset + (int)Marshal.OffsetOf(type, field.Name)));
    }

    /// <summary>The struct into which a launcher copies an argument, with its views and enums replaced.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "MapType")]
    private static extern Type Passed(ArgumentMapper mapper, Type argument);

    private readonly record struct Field(int Offset, int Size);
}

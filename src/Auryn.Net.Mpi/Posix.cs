using System.Runtime.InteropServices;
using System.Text;

namespace Auryn.Net.Mpi;

/// <summary>
/// Calls into the C library. They are looked up in the process, since dladdr's file differs between systems.
/// </summary>
internal static unsafe class Posix
{
    /// <summary>The file that an address was loaded from, where the system can tell.</summary>
    public static string? FileOf(nint address)
    {
        if (OperatingSystem.IsWindows())
        {
            return null;
        }

        // Dl_info is four pointers, of which the first is the file's name.
        nint* info = stackalloc nint[4];
        var describe = (delegate* unmanaged<nint, nint*, int>)Function("dladdr");
        return describe(address, info) != 0 ? Marshal.PtrToStringUTF8(info[0]) : null;
    }

    /// <summary>
    /// Sets a variable for native code, which never sees those set through <see cref="Environment"/>.
    /// </summary>
    public static void SetVariable(string name, string value)
    {
        fixed (byte* nameText = Encoding.UTF8.GetBytes(name + '\0'))
        fixed (byte* valueText = Encoding.UTF8.GetBytes(value + '\0'))
        {
            ((delegate* unmanaged<byte*, byte*, int, int>)Function("setenv"))(nameText, valueText, 1);
        }
    }

    /// <summary>Calls sigaction. An empty span stands for null.</summary>
    public static void SignalAction(int signal, ReadOnlySpan<byte> action, Span<byte> previous)
    {
        fixed (byte* set = action)
        fixed (byte* get = previous)
        {
            ((delegate* unmanaged<int, byte*, byte*, int>)Function("sigaction"))(signal, set, get);
        }
    }

    private static nint Function(string name) => NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name);
}

using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Auryn.Net;

/// <summary>
/// The calls whose failures .NET drops on Unix, or which it lacks. A network file system reports a full quota only to
/// fsync or close.
/// </summary>
internal static partial class SystemCalls
{
    private const int Interrupted = 4;
    private const int BadDescriptor = 9;
    private const int InvalidArgument = 22;

    private static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    /// <exception cref="IOException">The file's bytes may not be on the disk.</exception>
    public static void Sync(SafeFileHandle file)
    {
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        Require(TrySync((int)file.DangerousGetHandle()));
    }

    /// <exception cref="IOException">The file is closed, but its bytes may not be on the disk.</exception>
    public static void Close(SafeFileHandle file)
    {
        if (OperatingSystem.IsWindows())
        {
            file.Dispose();
            return;
        }

        int descriptor = (int)file.DangerousGetHandle();
        file.SetHandleAsInvalid();
        int error = ErrorOf(Close(descriptor));
        Require(error == Interrupted ? 0 : error);
    }

    /// <summary>Puts a folder's entries on the disk, where the system offers that.</summary>
    public static void SyncFolder(string path)
    {
        int descriptor = OperatingSystem.IsWindows() ? -1 : Open(path, flags: 0);
        if (descriptor < 0)
        {
            return;
        }

        int error = TrySync(descriptor);
        _ = Close(descriptor);
        // Some systems sync only what is open for writing, which a folder cannot be.
        Require(error == BadDescriptor ? 0 : error);
    }

    /// <summary>Gives a file a second name, unless the file system has no hard links.</summary>
    public static bool TryLink(string path, string second) => !OperatingSystem.IsWindows() && Link(path, second) == 0;

    private static int TrySync(int descriptor)
    {
        int error;
        do
        {
            error = ErrorOf(Sync(descriptor));
        } while (error == Interrupted);

        // Pipes, devices and some file systems have nothing to sync.
        return error == InvalidArgument || error == NotSupported ? 0 : error;
    }

    private static int ErrorOf(int result) => result == 0 ? 0 : Marshal.GetLastPInvokeError();

    private static void Require(int error)
    {
        if (error != 0)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string path, string second);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int Sync(int descriptor);

    [LibraryImport("libc", EntryPoint = "close", SetLastError = true)]
    private static partial int Close(int descriptor);
}

namespace Auryn.Net;

/// <summary>An amount of memory for a message, in decimal units.</summary>
internal static class ByteSize
{
    private static readonly string[] Units = ["B", "kB", "MB", "GB", "TB", "PB", "EB"];

    public static string Of(double bytes)
    {
        int unit = 0;
        for (; bytes >= 999.5 && unit < Units.Length - 1; unit++)
        {
            bytes /= 1000;
        }

        return FormattableString.Invariant($"{bytes:G3} {Units[unit]}");
    }
}

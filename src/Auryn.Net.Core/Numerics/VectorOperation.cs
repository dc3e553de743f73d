namespace Auryn.Net;

/// <summary>
/// What a <see cref="StateVector"/> can do to each of its values x, given numbers a and b and another vector's y.
/// </summary>
internal enum VectorOperation
{
    /// <summary>x = a</summary>
    Fill,

    /// <summary>x = y</summary>
    Copy,

    /// <summary>x *= a</summary>
    Scale,

    /// <summary>x += a</summary>
    Shift,

    /// <summary>x *= y</summary>
    Multiply,

    /// <summary>x += a*y, in two roundings</summary>
    Saxpy,

    /// <summary>x = min(b, max(a, x))</summary>
    Clip,

    /// <summary>x = 0 where |x| is below a</summary>
    Flush,
}

using System.Globalization;

namespace Htm16xx.Sim;

/// <summary>An instant or a duration as a whole number of picoseconds, good for about 106 days either side of zero.</summary>
public readonly record struct SimTime : IComparable<SimTime>
{
    internal const long PerNanosecond = 1_000;
    internal const long PerMicrosecond = 1_000_000;
    internal const long PerMillisecond = 1_000_000_000;
    internal const long PerSecond = 1_000_000_000_000;

    /// <summary>A time in picoseconds.</summary>
    public SimTime(long picoseconds) => Picoseconds = picoseconds;

    /// <summary>The count of picoseconds.</summary>
    public long Picoseconds { get; }

    /// <summary>The furthest from zero that any input may go: 50 days, so that the difference of two times always fits.</summary>
    internal static SimTime Limit => new(50 * 86_400 * PerSecond);

    /// <summary>Time zero.</summary>
    public static SimTime Zero => default;

    /// <summary>A time in nanoseconds.</summary>
    public static SimTime FromNanoseconds(long count) => new(checked(count * PerNanosecond));

    /// <summary>A time in microseconds.</summary>
    public static SimTime FromMicroseconds(long count) => new(checked(count * PerMicrosecond));

    /// <summary>A time in milliseconds.</summary>
    public static SimTime FromMilliseconds(long count) => new(checked(count * PerMillisecond));

    /// <summary>A time in seconds.</summary>
    public static SimTime FromSeconds(long count) => new(checked(count * PerSecond));

    /// <summary>The time in nanoseconds, exactly.</summary>
    internal decimal Nanoseconds => Picoseconds / (decimal)PerNanosecond;

    /// <summary>The sum.</summary>
    public static SimTime operator +(SimTime left, SimTime right) => new(left.Picoseconds + right.Picoseconds);

    /// <summary>The difference.</summary>
    public static SimTime operator -(SimTime left, SimTime right) => new(left.Picoseconds - right.Picoseconds);

    /// <summary>A whole multiple.</summary>
    public static SimTime operator *(SimTime time, long factor) => new(checked(time.Picoseconds * factor));

    /// <summary>Whether the left is earlier or shorter.</summary>
    public static bool operator <(SimTime left, SimTime right) => left.Picoseconds < right.Picoseconds;

    /// <summary>Whether the left is later or longer.</summary>
    public static bool operator >(SimTime left, SimTime right) => left.Picoseconds > right.Picoseconds;

    /// <summary>Whether the left is no later or longer.</summary>
    public static bool operator <=(SimTime left, SimTime right) => left.Picoseconds <= right.Picoseconds;

    /// <summary>Whether the left is no earlier or shorter.</summary>
    public static bool operator >=(SimTime left, SimTime right) => left.Picoseconds >= right.Picoseconds;

    internal static SimTime Min(SimTime left, SimTime right) => left < right ? left : right;

    internal static SimTime Max(SimTime left, SimTime right) => left > right ? left : right;

    /// <inheritdoc/>
    public int CompareTo(SimTime other) => Picoseconds.CompareTo(other.Picoseconds);

    /// <summary>The time in its natural unit, such as <c>833 ns</c> or <c>3.12 ms</c>; from 1 us up, to the nanosecond.</summary>
    public override string ToString()
    {
        // In whole numbers, because a listing has a time on every line, and formatting a decimal was most of its work.
        ulong size = (ulong)Int128.Abs(Picoseconds);
        ulong nanoseconds = (size + (PerNanosecond / 2)) / PerNanosecond;
        (ulong count, int decimals, string unit) = size switch
        {
            >= PerSecond => (nanoseconds, 9, " s"),
            >= PerMillisecond => (nanoseconds, 6, " ms"),
            >= PerMicrosecond => (nanoseconds, 3, " us"),
            _ => (size, 3, " ns"),
        };
        Span<char> digits = stackalloc char[20];
        count.TryFormat(digits, out int length, "D4", CultureInfo.InvariantCulture);
        ReadOnlySpan<char> whole = digits[..(length - decimals)];
        ReadOnlySpan<char> fraction = digits[whole.Length..length].TrimEnd('0');
        return string.Concat(Picoseconds < 0 ? "-" : "", whole, fraction.IsEmpty ? "" : ".", fraction) + unit;
    }
}

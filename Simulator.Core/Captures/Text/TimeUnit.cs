using System.Buffers;
using System.Text;

namespace Htm16xx.Sim.Captures.Text;

/// <summary>The units that captures give times in.</summary>
internal static class TimeUnit
{
    public const int Second = 12;

    /// <summary>The unit as a power of ten of picoseconds, or null. The word is in lower case.</summary>
    public static int? PowerOf(ReadOnlySpan<char> word) => word switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "\u79d2" => Second,
        "ms" or "msec" or "millis" or "millisecond" or "milliseconds" or "\u6beb\u79d2" => 9,
        "us" or "usec" or "micros" or "microsecond" or "microseconds" or "\u5fae\u79d2" => 6,
        "ns" or "nsec" or "nanos" or "nanosecond" or "nanoseconds" or "\u7eb3\u79d2" => 3,
        "ps" or "picosecond" or "picoseconds" => 0,
        "fs" or "femtosecond" or "femtoseconds" => -3,
        _ => null,
    };

    public static int? PowerOf(ReadOnlySpan<byte> word)
    {
        Span<char> lower = stackalloc char[16];
        return Ascii.ToLower(word, lower, out int length) == OperationStatus.Done ? PowerOf(lower[..length]) : null;
    }
}

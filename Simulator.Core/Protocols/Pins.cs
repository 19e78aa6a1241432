using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Protocols;

/// <summary>Which bit of <see cref="PinChange.Levels"/> is which line. A line that was not captured stays 0.</summary>
internal static class Pins
{
    public const ulong Stb = 1 << 0;
    public const ulong Clk = 1 << 1;

    /// <summary>DIO, or DIN on a part with a separate output.</summary>
    public const ulong Dio = 1 << 2;

    /// <summary>The HTM1629F's separate output, as captured.</summary>
    public const ulong Dout = 1 << 3;

    /// <summary>The TM1649's touch clock.</summary>
    public const ulong Bin2 = 1 << 4;

    /// <summary>The TM1649's touch data, as captured.</summary>
    public const ulong Bin3 = 1 << 5;

    /// <summary>Not a wire: the host is driving DIO high rather than releasing it. Only a live host can say so.</summary>
    /// <remarks>It matters only in a modelled key read. Up here, the fast path leaves it out for nothing by comparing 32 bits.</remarks>
    public const ulong DioDrivenHigh = 1UL << 32;

    public const ulong Bus = Stb | Clk | Dio;

    /// <summary>The two bits that say what the host does with DIO.</summary>
    public const ulong HostDio = Dio | DioDrivenHigh;

    /// <summary>How a host leaves the lines between transactions.</summary>
    public const ulong Idle = Bus | Bin2;

    /// <summary>The host's side of DIO as levels, without a branch: which it is cannot be predicted.</summary>
    public static ulong For(DioDrive drive) => ((((ulong)drive + 1) >> 1) * Dio) | (((ulong)drive & 1) * DioDrivenHigh);
}

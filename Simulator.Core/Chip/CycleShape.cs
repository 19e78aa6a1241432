using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>How the two or three changes of one clock cycle are ordered. Offsets are bytes from the rising clock before them.</summary>
[StructLayout(LayoutKind.Sequential, Size = 4)]
internal readonly struct CycleShape(int fall, int dio, int lanes)
{
    /// <summary>Where the second half of <see cref="Table"/> starts, in which setup and hold are not measured.</summary>
    public const int ChipDrives = 512;

    /// <summary>By three octal digits: the pins in which each of the next three changes differs from the rising clock.</summary>
    public static readonly CycleShape[] Table = Build();

    public readonly byte FallOffset = (byte)(fall * Unsafe.SizeOf<PinChange>());
    public readonly byte DioOffset = (byte)(dio * Unsafe.SizeOf<PinChange>());

    /// <summary>0 when this is no plain cycle, 1 when only CLK is measured, 3 when DIO is too.</summary>
    public readonly byte Lanes = (byte)lanes;

    private static CycleShape[] Build()
    {
        var table = new CycleShape[2 * ChipDrives];
        for (uint index = 0; index < table.Length; index++)
        {
            ulong a = index >> 6 & 7, b = index >> 3 & 7, rise = (b & Pins.Clk) == 0 ? b : index & 7;
            bool inFirst = (a & Pins.Dio) != 0, inSecond = ((a ^ b) & Pins.Dio) != 0, inThird = ((b ^ rise) & Pins.Dio) != 0;
            bool clocks = ((a | b) & Pins.Clk) != 0 && (rise & Pins.Clk) == 0;
            bool isTimed = (inFirst || inSecond) && index < ChipDrives;
            if (clocks && ((a | b | rise) & Pins.Stb) == 0 && !inThird && !(inFirst && inSecond))
                table[index] = new CycleShape((a & Pins.Clk) != 0 ? 1 : 2, inFirst ? 1 : 2, isTimed ? 3 : 1);
        }

        return table;
    }
}

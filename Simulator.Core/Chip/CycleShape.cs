using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>How the two or three changes of one clock cycle are ordered. Offsets are bytes from the rising clock before them.</summary>
/// <param name="fall">Which change, from 1, lowers CLK.</param>
/// <param name="dio">Which change moves DIO; either, if none does.</param>
/// <param name="lanes">The value of <see cref="Lanes"/>.</param>
[StructLayout(LayoutKind.Sequential, Size = 4)]
internal readonly struct CycleShape(int fall, int dio, int lanes)
{
    /// <summary>The three bus pins are the lowest bits of the levels, so a set of them is one digit in this base.</summary>
    public const int PinSets = (int)Pins.Bus + 1;

    public const int MostChanges = 3;

    /// <summary>Where the first part of <see cref="Table"/> starts, which is for the bits that a host writes on three wires.</summary>
    public const int HostDrives = 0;

    /// <summary>The part for key bits, whose setup and hold are not measured.</summary>
    public const int ChipDrives = HostDrives + ShapesInPart;

    /// <summary>The part for two wires, on which DIO is a START or a STOP if it moves while CLK is high.</summary>
    public const int TwoWires = ChipDrives + ShapesInPart;

    /// <summary>CLK's bit times this is the size of a <see cref="PinChange"/>, which steps over one without a branch.</summary>
    public const int ClkToChangeSize = 8;

    /// <summary>Moves DIO's bit to the top of a byte.</summary>
    public const int DioToTopBit = 5;

    private const int ShapesInPart = PinSets * PinSets * PinSets;
    private const int ClkLane = 0b01;
    private const int DioLane = 0b10;

    /// <summary>By three digits: the pins in which each of the next three changes differs from the rising clock.</summary>
    public static readonly CycleShape[] Table = Build();

    public readonly byte FallOffset = (byte)(fall * Unsafe.SizeOf<PinChange>());
    public readonly byte DioOffset = (byte)(dio * Unsafe.SizeOf<PinChange>());

    /// <summary>A bit for each lane of <see cref="CycleTimes"/> that is measured. With none, this is no plain cycle.</summary>
    public readonly byte Lanes = (byte)lanes;

    private static CycleShape[] Build()
    {
        AssertLayout();
        var table = new CycleShape[TwoWires + ShapesInPart];
        for (uint index = 0; index < table.Length; index++)
        {
            table[index] = Of(
                first: index / (PinSets * PinSets) % PinSets,
                second: index / PinSets % PinSets,
                third: index % PinSets,
                part: index - (index % ShapesInPart));
        }

        return table;
    }

    private static CycleShape Of(ulong first, ulong second, ulong third, uint part)
    {
        // A difference in CLK means that it is low.
        ulong rise = (second & Pins.Clk) == 0 ? second : third;
        bool clockFalls = ((first | second) & Pins.Clk) != 0;
        bool clockRises = (rise & Pins.Clk) == 0;
        bool strobeMoves = ((first | second | rise) & Pins.Stb) != 0;
        bool dioInFirst = (first & Pins.Dio) != 0;
        bool dioInSecond = ((first ^ second) & Pins.Dio) != 0;
        bool dioInThird = ((second ^ rise) & Pins.Dio) != 0;
        if (!clockFalls || !clockRises || strobeMoves || dioInThird || (dioInFirst && dioInSecond))
            return default;

        // The chip moves DIO only once CLK has fallen, so anything sooner is worth a closer look, as it is on two wires.
        if (part != HostDrives && dioInFirst && (first & Pins.Clk) == 0)
            return default;

        bool isDioTimed = part != ChipDrives && (dioInFirst || dioInSecond);
        return new CycleShape(
            fall: (first & Pins.Clk) != 0 ? 1 : 2,
            dio: dioInFirst ? 1 : 2,
            lanes: isDioTimed ? ClkLane | DioLane : ClkLane);
    }

    // What the fast path's pointer arithmetic takes for granted.
    [Conditional("DEBUG")]
    private static void AssertLayout()
    {
        var probe = new PinChange(new SimTime(long.MaxValue), 0);
        Debug.Assert(Unsafe.As<PinChange, long>(ref probe) == long.MaxValue, "A change starts with its time, in picoseconds.");
        Debug.Assert(Unsafe.SizeOf<PinChange>() == (int)Pins.Clk * ClkToChangeSize, "CLK's bit, scaled, steps over one change.");
        Debug.Assert(Pins.Bus == 0b111, "The bus pins are the three lowest bits.");
        Debug.Assert(Pins.Dio << DioToTopBit == 0x80, "DIO's bit, shifted, is the top of a byte.");
        Debug.Assert(Pins.DioDrivenHigh > uint.MaxValue, "Comparing 32 bits leaves out who drives DIO.");
    }
}

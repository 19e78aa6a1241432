using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Firmware;

// What passes between the library and the runner. Runner/runner.h has the same layouts, and says what each field is.

internal enum McuEventKind : byte
{
    Time,
    Port,
    Read,
    Serial,
    Reset,
    Halt,
    Crash,
    NoCore,
    Interrupt,
    Prescaler,
}

/// <summary>A bit for each pin, in a byte for each port.</summary>
[InlineArray(McuPin.Ports)]
internal struct PinSet
{
    private byte first;

    public static PinSet Of(IEnumerable<McuPin> pins)
    {
        PinSet set = default;
        foreach (McuPin pin in pins)
            set[pin.Port] |= pin.Mask;
        return set;
    }

    public readonly bool Has(McuPin pin) => (this[pin.Port] & pin.Mask) != 0;
}

[StructLayout(LayoutKind.Sequential)]
internal struct RunnerSetup
{
    public const byte NoPin = 0xFF;

    public McuName Mcu;
    public uint ClockHz;
    public uint FlashBytes;
    public uint EepromBytes;
    public PinSet Wired;
    public PinSet Asked;
    public byte Sck;
    public byte Mosi;
    public byte Miso;
    public byte Scl;
    public byte Sda;
    public bool IsStepped;

    [InlineArray(24)]
    public struct McuName
    {
        private byte first;
    }
}

/// <summary>The instruction behind an event, and the top of the stack at that moment.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Origin
{
    public uint Address;
    public StackTop Stack;

    [InlineArray(44)]
    public struct StackTop
    {
        private byte first;
    }
}

[StructLayout(LayoutKind.Explicit, Size = Size)]
internal struct McuEvent
{
    public const int Size = 64;

    [FieldOffset(0)]
    public ulong Cycle;

    [FieldOffset(8)]
    public McuEventKind Kind;

    [FieldOffset(9)]
    public byte Port;

    [FieldOffset(10)]
    public byte Bits;

    [FieldOffset(11)]
    public byte Outputs;

    [FieldOffset(12)]
    public byte Peripheral;

    [FieldOffset(16)]
    public Origin Origin;

    /// <summary>The port's levels if every line has a pull-up, and nothing else moves it.</summary>
    public readonly byte Levels => (byte)(Bits | ~Outputs);
}

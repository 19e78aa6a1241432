using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Htm16xx.Sim.Firmware;

/// <summary>What a firmware file puts into an AVR, and what it says about itself.</summary>
/// <param name="path">The file.</param>
/// <param name="format">For people, such as <c>Intel HEX</c>.</param>
internal sealed class FirmwareImage(string path, string format)
{
    // avr-gcc gives each of the AVR's memories a range in one address space. Fuses, locks and signatures follow the EEPROM.
    private const long LargestFlash = 384 << 10;
    private const long RamStart = 0x80_0000;
    private const long EepromStart = 0x81_0000;
    private const long EepromEnd = 0x82_0000;
    private const long AddressSpaceEnd = 0x86_0000;
    private const byte Erased = 0xFF;

    private readonly List<byte> flash = [];
    private readonly List<byte> eeprom = [];

    public string Path => path;

    public string Format => format;

    public ReadOnlySpan<byte> Flash => CollectionsMarshal.AsSpan(flash);

    public ReadOnlySpan<byte> Eeprom => CollectionsMarshal.AsSpan(eeprom);

    /// <summary>The MCU that it was built for, if it says.</summary>
    public string? McuName { get; set; }

    public long? ClockHz { get; set; }

    /// <summary>Whether some of its debug information is in the old stabs format.</summary>
    public bool HasStabs { get; set; }

    public List<FunctionSymbol> Functions { get; } = [];

    /// <summary>False when no AVR has memory there.</summary>
    public bool TryPlace(long address, ReadOnlySpan<byte> bytes)
    {
        long end = address + bytes.Length;
        if (end <= LargestFlash)
            Place(flash, (int)address, bytes);
        else if (address >= EepromStart && end <= EepromEnd)
            Place(eeprom, (int)(address - EepromStart), bytes);
        return end <= LargestFlash || (address >= RamStart && end <= AddressSpaceEnd);
    }

    /// <summary>The instruction word at a byte address; erased outside the program.</summary>
    public ushort WordAt(long address) =>
        address >= 0 && address + 2 <= flash.Count ? BinaryPrimitives.ReadUInt16LittleEndian(Flash[(int)address..]) : ushort.MaxValue;

    private static void Place(List<byte> memory, int address, ReadOnlySpan<byte> bytes)
    {
        memory.AddRange(Enumerable.Repeat(Erased, Math.Max(0, address + bytes.Length - memory.Count)));
        bytes.CopyTo(CollectionsMarshal.AsSpan(memory)[address..]);
    }
}

/// <summary>A function's place in the flash, in bytes.</summary>
internal sealed record FunctionSymbol(string Name, long Start, long End);

using System.Text.RegularExpressions;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Firmware;

/// <summary>Recognises a compiled program by its content, and reads it if it is an AVR's.</summary>
internal static partial class FirmwareFile
{
    private const int MaxBytes = 64 << 20;
    private const int HeadBytes = 256;
    private const byte EspImageMagic = 0xE9;

    private enum Kind
    {
        Other,
        Elf,
        IntelHex,
        EspImage,
        Uf2,
    }

    /// <summary>Whether the file is a program, for any processor. A pipe is not looked into.</summary>
    public static bool IsFirmware(string path) => KindOf(path) != Kind.Other;

    public static FirmwareImage Read(string path)
    {
        FirmwareImage image = KindOf(path) switch
        {
            Kind.Elf => ElfFile.Read(path, AllBytes(path)),
            Kind.IntelHex => IntelHex.Read(path, TextFile.Read(path, MaxBytes, notes: [])),
            Kind.EspImage => throw Foreign(path, "an ESP32 or ESP8266"),
            Kind.Uf2 => throw Foreign(path, "a board with a UF2 loader, such as an RP2040"),
            _ => throw NotFirmware(path),
        };
        return image.WordAt(0) != ushort.MaxValue ? image : throw InputException.In(path, "has no code at address 0, where an AVR starts. "
            + "Give the application's file, not a boot loader's or the EEPROM's.");
    }

    public static InputException Foreign(string path, string processor) => InputException.In(path,
        $"is a program for {processor}, and only AVR firmware can be run. Check a capture of its bus instead, or link its driver to the "
        + "virtual chip.");

    public static InputException Damaged(string path, string how) => InputException.In(path, $"is damaged: {how}. Build or copy it again.");

    private static InputException NotFirmware(string path)
    {
        // A file that is missing or unreadable has its own message.
        InputFile.Open(path).Dispose();
        return InputException.In(path, "is not firmware. Give the ELF or Intel HEX file that the compiler made.");
    }

    private static Kind KindOf(string path)
    {
        if (!InputFile.CanLookInto(path))
            return Kind.Other;
        using FileStream file = InputFile.Open(path);
        Span<byte> head = stackalloc byte[HeadBytes];
        head = head[..file.Read(head)];
        file.Position = 0;
        return head switch
        {
            [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] => Kind.Elf,
            [(byte)'U', (byte)'F', (byte)'2', (byte)'\n', ..] => Kind.Uf2,

            // The magic, the count of segments and the flash mode.
            [EspImageMagic, >= 1 and <= 16, <= 5, ..] => Kind.EspImage,
            _ => HexRecord().IsMatch(InputFile.Head(file)) ? Kind.IntelHex : Kind.Other,
        };
    }

    private static byte[] AllBytes(string path)
    {
        using FileStream file = InputFile.Open(path);
        var bytes = new byte[Math.Min(file.Length, MaxBytes)];
        file.ReadExactly(bytes);
        return bytes;
    }

    [GeneratedRegex(@"\A\s*:[0-9A-Fa-f]{8}")]
    private static partial Regex HexRecord();
}

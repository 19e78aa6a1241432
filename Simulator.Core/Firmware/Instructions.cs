namespace Htm16xx.Sim.Firmware;

/// <summary>The few AVR instructions that are looked at outside the emulator. Addresses are in bytes.</summary>
internal static class Instructions
{
    private const int LongMask = 0xFE0E, Jmp = 0x940C, Call = 0x940E;
    private const int RelativeMask = 0xF000, Rjmp = 0xC000, Rcall = 0xD000;
    private const int LdiMask = 0xF0F0, LdiR28 = 0xE0C0, LdiR29 = 0xE0D0;
    private const int OutSplR28 = 0xBFCD, OutSphR29 = 0xBFDE;
    private const int StartUpWords = 12;

    /// <summary>Where the JMP or RJMP at this address leads; null for any other instruction.</summary>
    public static long? JumpAt(this FirmwareImage image, long address) => image.LongAt(address, Jmp) ?? image.RelativeAt(address, Rjmp);

    /// <summary>What is called by a CALL or RCALL that returns to this address; null when there is none.</summary>
    public static long? CallBefore(this FirmwareImage image, long address) =>
        image.LongAt(address - 4, Call) ?? image.RelativeAt(address - 2, Rcall);

    /// <summary>Whether this interrupt vector leads to address 0, as avr-libc has every one do that was given no handler.</summary>
    public static bool RestartsFrom(this FirmwareImage image, long vector) =>
        image.JumpAt(vector) is long handler && (handler == 0 || image.JumpAt(handler) == 0);

    /// <summary>Where avr-libc's start-up code puts the stack, which is the end of RAM; null for code that starts some other way.</summary>
    public static int? InitialStack(this FirmwareImage image)
    {
        if (image.JumpAt(0) is not long start)
            return null;
        for (long at = start; at < start + (2 * StartUpWords); at += 2)
        {
            if (image.Constant(at, LdiR28) is not int low)
                continue;
            if (image.WordAt(at + 2) == OutSplR28)
                return low;
            if (image.Constant(at + 2, LdiR29) is int high && (int)image.WordAt(at + 4) is OutSphR29 or OutSplR28)
                return high << 8 | low;
        }

        return null;
    }

    private static int? Constant(this FirmwareImage image, long address, int opcode)
    {
        int word = image.WordAt(address);
        return (word & LdiMask) == opcode ? (word >> 4 & 0xF0) | (word & 0x0F) : null;
    }

    private static long? LongAt(this FirmwareImage image, long address, int opcode)
    {
        long word = image.WordAt(address);
        long upper = (word >> 3 & 0x3E) | (word & 1);
        return (word & LongMask) == opcode ? 2 * (upper << 16 | image.WordAt(address + 2)) : null;
    }

    private static long? RelativeAt(this FirmwareImage image, long address, int opcode)
    {
        int word = image.WordAt(address);
        int words = (short)(word << 4) >> 4;
        return (word & RelativeMask) == opcode ? address + 2 + (2 * words) : null;
    }
}

using System.Runtime.CompilerServices;

namespace Htm16xx.Sim.Protocols.ThreeWire;

/// <summary>The ways of reading a frame in which it is a plain command of its usual length.</summary>
[Flags]
internal enum Readings : byte
{
    None = 0,
    AsSent = 1,
    Reversed = 2,
    Inverted = 4,

    /// <summary>With every bit one place early or late.</summary>
    Shifted = 8,
}

/// <summary>What working firmware's transactions look like, going by their first byte and their length.</summary>
internal static class FrameShape
{
    /// <summary>An address and all of the RAM.</summary>
    public const int LongestWrite = 17;

    public const int LongestRead = 6;

    /// <summary>Display commands up to here are a brightness that was not masked.</summary>
    public const int SlipsBelow = 0xA0;

    private const int RamAddresses = 16;
    private const int TopBit = 0x80;

    // The lengths that stand for all those that the commands treat alike.
    private static readonly int[] Lengths = [1, LongestRead, LongestWrite];
    private static readonly Readings[] Table = BuildTable();

    /// <summary>Whether a command is one that a working driver sends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPlain(Command command) =>
        command is { HasReservedBits: false, IsTestMode: false, Kind: not CommandKind.Forbidden, Operand: < RamAddresses };

    /// <summary>Whether a command is one that a faulty driver sends, by setting the test bit or counting past the last address.</summary>
    public static bool IsNearMiss(Command command) => command switch
    {
        { Kind: CommandKind.Address } => command.Operand < 2 * RamAddresses,
        { Kind: CommandKind.Write or CommandKind.Read or CommandKind.Forbidden } => !command.HasReservedBits,
        _ => false,
    };

    public static bool HasUsualLength(Command command, long bytes) => command.Kind switch
    {
        CommandKind.Read => bytes is > 1 and <= LongestRead,
        CommandKind.Address => bytes is > 1 and <= LongestWrite,
        _ => bytes == 1,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Readings ReadingsOf(byte first, long bytes) => bytes switch
    {
        1 => Table[first * Lengths.Length],
        <= LongestRead => Table[(first * Lengths.Length) + 1],
        <= LongestWrite => Table[(first * Lengths.Length) + 2],
        _ => Readings.None,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Reverse(int value)
    {
        int nibbles = (value & 0x0F) << 4 | (value & 0xF0) >> 4;
        int pairs = (nibbles & 0x33) << 2 | (nibbles & 0xCC) >> 2;
        return (pairs & 0x55) << 1 | (pairs & 0xAA) >> 1;
    }

    private static Readings[] BuildTable()
    {
        var table = new Readings[(byte.MaxValue + 1) * Lengths.Length];
        for (int index = 0; index < table.Length; index++)
        {
            (int first, int length) = Math.DivRem(index, Lengths.Length);
            int bytes = Lengths[length];

            // A shift loses a bit at one end, which may have been either.
            bool isShifted = IsUsual(first >> 1, bytes) || IsUsual(first >> 1 | TopBit, bytes)
                || IsUsual(first << 1, bytes) || IsUsual(first << 1 | 1, bytes);
            table[index] = (IsUsual(first, bytes) ? Readings.AsSent : 0)
                | (IsUsual(Reverse(first), bytes) ? Readings.Reversed : 0)
                | (IsUsual(~first, bytes) ? Readings.Inverted : 0)
                | (isShifted ? Readings.Shifted : 0);
        }

        return table;
    }

    private static bool IsUsual(int first, int bytes)
    {
        Command command = ThreeWireCommands.Protocol.Decode((byte)first);
        return IsPlain(command) && HasUsualLength(command, bytes);
    }
}

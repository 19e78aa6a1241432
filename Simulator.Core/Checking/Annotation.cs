using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using static System.FormattableString;

namespace Htm16xx.Sim.Checking;

/// <summary>Says in words what a transaction did.</summary>
internal static class Annotation
{
    /// <summary>A word for the command: mode, data, read, display or address.</summary>
    public static string Kind(byte command) => (command >> 6) switch
    {
        0 => "mode",
        1 => (command & 3) == 2 ? "read" : "data",
        2 => "display",
        _ => "address",
    };

    /// <summary>Such as <c>brightness 3 (10/16)</c>.</summary>
    public static string Brightness(int level) => Invariant($"brightness {level} ({ScanProfile.Duty[level]}/16)");

    public static string Command(Part part, byte command) => (command >> 6, command & 3) switch
    {
        (0, int mode) when part.HasMode(mode) =>
            Invariant($"mode {mode}: {part.GridsIn(mode)} grids, {int.PopCount(part.SegmentsWhileScanning(part.GridsIn(mode)))} segments"),
        (0, int mode) => Invariant($"mode {mode}, which the part lacks"),
        (1, 0) => ((command & 4) != 0 ? "write, fixed address" : "write, auto-increment") + TestMode(command),
        (1, 2) => "read keys" + TestMode(command),
        (1, _) => "forbidden data command",
        (2, _) => (command & 8) != 0 ? $"display on, {Brightness(command & 7)}" : "display off",
        _ => Invariant($"address {command & 0x3F:X2}"),
    };

    public static string Of(Transaction transaction, Part part, Board? board)
    {
        BusFrame frame = transaction.Frame;
        if (frame.Number == 0)
            return Invariant(
                $"{Count(frame.Bits, "bit")}, {(frame.IsCut ? "cut by the edge of the capture" : "no whole byte")}: not executed");

        string text = Command(part, transaction.Bytes[0].Value);
        if (transaction.Bytes is [_, { Role: ByteRole.Key }, ..])
            text += ": " + ((transaction.KeyBits(part) & ~part.Keys.Mask) != 0 ? "implausible bits" : Keys(transaction.Keys(part), board));
        else if (transaction.Bytes.Count > 1)
            text += ": " + Data([.. transaction.Bytes.Skip(1)]);
        if (frame.Bits / 8 > transaction.Bytes.Count)
            text += $"; {Count((frame.Bits / 8) - transaction.Bytes.Count, "more byte")} not listed";
        if (frame.Bits % 8 != 0)
            text += $"; {Count(frame.Bits % 8, "more bit")} dropped";
        return frame.IsCut ? text + "; cut by the end of the capture" : text;
    }

    public static string Touch(ushort word, Board? board) =>
        Invariant($"touch word {word:X4}: {(TouchPort.IsValid(word) ? Keys(TouchPort.KeysIn(word), board) : "not a valid word")}");

    public static string Keys(IEnumerable<Key> keys, Board? board) =>
        string.Join(", ", keys.Select(key => board?.NameOf(key) ?? key.ToString()).DefaultIfEmpty("none"));

    /// <summary>Such as <c>1 byte</c> or <c>2 bytes</c>.</summary>
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static string Data(BusByte[] data)
    {
        BusByte[] stored = [.. data.Where(each => each.Role == ByteRole.Stored)];
        if (stored.Length == 0)
            return Count(data.Length, "byte") + (data[0].Role == ByteRole.Unplaced ? " to an unknown address" : " dropped");
        (byte first, byte last) = (stored[0].Address, stored[^1].Address);
        return Count(stored.Length, "byte") + (first == last ? Invariant($" to {first:X2}") : Invariant($" to {first:X2}-{last:X2}"))
            + (stored.Length < data.Length ? Invariant($", {data.Length - stored.Length} dropped") : "");
    }

    private static string TestMode(byte command) => (command & 8) != 0 ? ", test mode" : "";
}

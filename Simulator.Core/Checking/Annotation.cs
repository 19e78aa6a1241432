using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Checking;

/// <summary>Says in words what a transaction did.</summary>
internal static class Annotation
{
    /// <summary>A word for the command: mode, data, read, display, address or undefined.</summary>
    public static string Kind(Part part, byte command) => part.Protocol.Decode(command).Kind switch
    {
        CommandKind.Mode => "mode",
        CommandKind.Read => "read",
        CommandKind.Display or CommandKind.System => "display",
        CommandKind.Undefined => "undefined",
        CommandKind.Address => "address",
        _ => "data",
    };

    /// <summary>Such as <c>brightness 3 (10/16)</c>.</summary>
    public static string Brightness(Dimming dimming, int level) => $"brightness {level} ({dimming.Duties[level]}/16)";

    public static string Command(Part part, byte value)
    {
        Command command = part.Protocol.Decode(value);
        string testMode = command.IsTestMode ? ", test mode" : "";
        return command.Kind switch
        {
            CommandKind.Mode => Mode(part, command.Operand),
            CommandKind.Write => (command.IsFixedAddress ? "write, fixed address" : "write, auto-increment") + testMode,
            CommandKind.Read => "read keys" + testMode,
            CommandKind.System => "system",
            CommandKind.Undefined => "undefined command",
            CommandKind.Forbidden => "forbidden data command",
            CommandKind.Display => command.TurnsOn ? $"display on, {Brightness(part.Scan.Dimming, command.Operand)}" : "display off",
            _ => "address " + Hex(command.Operand),
        };
    }

    public static string Of(Transaction transaction, Part part, Board? board)
    {
        BusFrame frame = transaction.Frame;
        if (frame.Number == 0)
            return $"{Count(frame.Bits, "bit")}, {(frame.IsCut ? "cut by the edge of the capture" : "no whole byte")}: not executed";

        string text = Command(part, transaction.Bytes[0].Value);
        bool isRead = part.Protocol.Decode(transaction.Bytes[0].Value).IsRead;
        if (isRead && frame.Bits > 8 && (frame.KeyBits.Length > 0 || !part.IsTwoWire))
            text += ": " + (part.Keys.StrayBits(frame.KeyBits) != 0 ? "implausible bits" : Keys(transaction.Keys(part), board));
        else if (transaction.Bytes is [_, { Role: ByteRole.Control } control, ..])
            text += ": " + Control(part, new SystemByte(control.Value));
        else if (transaction.Bytes.Length > 1)
            text += ": " + Data(transaction.Bytes);
        if (frame.Bits / 8 > transaction.Bytes.Length)
            text += $"; {Count((frame.Bits / 8) - transaction.Bytes.Length, "more byte")} not listed";
        if (frame.Bits % 8 != 0)
            text += $"; {Count(frame.Bits % 8, "more bit")} {(isRead ? "read" : "dropped")}";
        return frame.IsCut ? text + "; cut by the end of the capture" : text;
    }

    public static string Touch(ushort word, Board? board) =>
        $"touch word {word:X4}: {(TouchPort.IsValid(word) ? Keys(TouchPort.KeysIn(word), board) : "not a valid word")}";

    public static string Keys(IEnumerable<Key> keys, Board? board) =>
        string.Join(", ", keys.Select(key => board?.NameOf(key) ?? key.ToString()).DefaultIfEmpty("none"));

    /// <summary>Such as <c>1 byte</c> or <c>2 bytes</c>.</summary>
    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    // Several times quicker than a format string, and most lines of a listing have three.
    private static string Hex(byte value) => Convert.ToHexString([value]);

    private static string Control(Part part, SystemByte system) =>
        (system.TurnsOn ? $"display on, {Brightness(part.Scan.Dimming, system.Brightness)}" : "display off")
        + (system.IsSevenSegment ? ", 7 segments" : "") + (system.IsStandby ? ", standby" : "");

    // The first of the bytes is the command.
    private static string Data(BusByte[] bytes)
    {
        int sent = bytes.Length - 1;
        int stored = 0;
        byte first = 0;
        byte last = 0;
        for (int i = 1; i <= sent; i++)
        {
            if (bytes[i] is not { Role: ByteRole.Stored, Address: byte address })
                continue;
            first = stored++ == 0 ? address : first;
            last = address;
        }

        if (stored == 0)
            return Count(sent, "byte") + (bytes[1].Role == ByteRole.Unplaced ? " to an unknown address" : " dropped");
        return Count(stored, "byte") + (first == last ? $" to {Hex(first)}" : $" to {Hex(first)}-{Hex(last)}")
            + (stored < sent ? $", {sent - stored} dropped" : "");
    }

    private static string Mode(Part part, int mode)
    {
        if (!part.HasMode(mode))
            return $"mode {mode}, which the part lacks";
        int grids = part.GridsIn(part.ModeSelectedBy(mode));
        return $"mode {mode}: {grids} grids, {int.PopCount(part.SegmentsWhileScanning(grids))} segments";
    }
}

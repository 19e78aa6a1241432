using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using static System.FormattableString;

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
    public static string Brightness(Dimming dimming, int level) => Invariant($"brightness {level} ({dimming.Duties[level]}/16)");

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
            _ => Invariant($"address {command.Operand:X2}"),
        };
    }

    public static string Of(Transaction transaction, Part part, Board? board)
    {
        BusFrame frame = transaction.Frame;
        if (frame.Number == 0)
            return Invariant(
                $"{Count(frame.Bits, "bit")}, {(frame.IsCut ? "cut by the edge of the capture" : "no whole byte")}: not executed");

        string text = Command(part, transaction.Bytes[0].Value);
        bool isRead = part.Protocol.Decode(transaction.Bytes[0].Value).IsRead;
        if (isRead && frame.Bits > 8 && (frame.KeyBits.Length > 0 || !part.IsTwoWire))
            text += ": " + (part.Keys.StrayBits(frame.KeyBits) != 0 ? "implausible bits" : Keys(transaction.Keys(part), board));
        else if (transaction.Bytes is [_, { Role: ByteRole.Control } control, ..])
            text += ": " + Control(part, new SystemByte(control.Value));
        else if (transaction.Bytes.Count > 1)
            text += ": " + Data([.. transaction.Bytes.Skip(1)]);
        if (frame.Bits / 8 > transaction.Bytes.Count)
            text += $"; {Count((frame.Bits / 8) - transaction.Bytes.Count, "more byte")} not listed";
        if (frame.Bits % 8 != 0)
            text += $"; {Count(frame.Bits % 8, "more bit")} {(isRead ? "read" : "dropped")}";
        return frame.IsCut ? text + "; cut by the end of the capture" : text;
    }

    public static string Touch(ushort word, Board? board) =>
        Invariant($"touch word {word:X4}: {(TouchPort.IsValid(word) ? Keys(TouchPort.KeysIn(word), board) : "not a valid word")}");

    public static string Keys(IEnumerable<Key> keys, Board? board) =>
        string.Join(", ", keys.Select(key => board?.NameOf(key) ?? key.ToString()).DefaultIfEmpty("none"));

    /// <summary>Such as <c>1 byte</c> or <c>2 bytes</c>.</summary>
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static string Control(Part part, SystemByte system) =>
        (system.TurnsOn ? $"display on, {Brightness(part.Scan.Dimming, system.Brightness)}" : "display off")
        + (system.IsSevenSegment ? ", 7 segments" : "") + (system.IsStandby ? ", standby" : "");

    private static string Data(BusByte[] data)
    {
        BusByte[] stored = [.. data.Where(each => each.Role == ByteRole.Stored)];
        if (stored.Length == 0)
            return Count(data.Length, "byte") + (data[0].Role == ByteRole.Unplaced ? " to an unknown address" : " dropped");
        byte first = stored[0].Address;
        byte last = stored[^1].Address;
        return Count(stored.Length, "byte") + (first == last ? Invariant($" to {first:X2}") : Invariant($" to {first:X2}-{last:X2}"))
            + (stored.Length < data.Length ? Invariant($", {data.Length - stored.Length} dropped") : "");
    }

    private static string Mode(Part part, int mode)
    {
        if (!part.HasMode(mode))
            return Invariant($"mode {mode}, which the part lacks");
        int grids = part.GridsIn(part.ModeSelectedBy(mode));
        return Invariant($"mode {mode}: {grids} grids, {int.PopCount(part.SegmentsWhileScanning(grids))} segments");
    }
}

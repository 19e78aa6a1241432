using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Protocols;

namespace Htm16xx.Sim.Checking;

/// <summary>
/// Finds the end of each refresh from the order of the bytes alone: a key read, a display-control command, or a second write to an address.
/// </summary>
internal sealed class UntimedRefresh(Protocol protocol)
{
    // A bit for each address that this refresh has written.
    private int written;
    private bool followsControl;
    private bool hasBeenLit;

    /// <summary>Whether the look that is on show as this byte arrives is a whole display.</summary>
    public bool EndsBefore(BusByte value, Appearance look)
    {
        CommandKind? kind = value.Role == ByteRole.Command ? protocol.Decode(value.Value).Kind : null;
        bool isRead = kind == CommandKind.Read;
        bool isControl = kind is CommandKind.Display or CommandKind.System;
        int address = value.Role == ByteRole.Stored ? 1 << value.Address : 0;
        bool isRewrite = (written & address) != 0;
        bool isLit = !look.Lit.IsEmpty;
        hasBeenLit |= isLit;

        // Clearing is how many drivers start up, and how some start each refresh, so a blank look needs better evidence.
        bool ends = isRead || (followsControl && hasBeenLit) || (isLit && (isRewrite || (isControl && look.On == true)));
        written = (ends || isRewrite ? 0 : written) | address;
        followsControl = (isControl && kind != CommandKind.System) || value.Role == ByteRole.Control;
        return ends;
    }
}

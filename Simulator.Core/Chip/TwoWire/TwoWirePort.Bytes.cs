using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip.TwoWire;

// What is done with each whole byte.
internal sealed partial class TwoWirePort
{
    private const string UndefinedFix = "Leave the command out. Some drivers send it, and work.";

    // What the chip sends in the open read, and what the line carried.
    private byte keyCode;
    private KeyReading reading;

    private void OnByte(byte value)
    {
        lastByte = value;
        long index = (bits / BitsPerByte) - 1;
        if (index == 0)
            OnCommand(value);
        else if (isReading && index == 1)
            OnKeyCode(value);
        else if (command.Kind is CommandKind.Undefined or CommandKind.Read || (format.HasPairs && index > 1))
            Drop(value, index);
        else if (command.Kind == CommandKind.System)
            Chip.Registers.SetSystem(new SystemByte(value));
        else
            Chip.Registers.Data(value, index);
    }

    private void OnCommand(byte value)
    {
        Transactions = number;
        Measure(ref timing.StartStop, startSetup, frameStart);
        Measure(ref timing.StartStop, startHold, frameStart + startHold);
        command = Part.Protocol.Decode(value);
        stops.OnCommand(command);
        isReading = Chip.Registers.Execute(command) && Part.Keys.Codes is not null;
        if (command.Kind != CommandKind.Undefined)
            Chip.Registers.Wake(Here.Time);
        else if (!format.HasPairs)
            Chip.Log.Add(RuleId.UnsupportedCommand, new Occurrence(Here, value) { Level = Severity.Warning, Fix = UndefinedFix });
        if (isReading)
            keyCode = Chip.Keys.ReadCode(Here.Time);
    }

    private void OnKeyCode(byte value)
    {
        Chip.Observer?.OnByte(new BusByte(Here.Time, value, ByteRole.Key));
        reading = new KeyReading(value, BitsPerByte);
        Place place = Here with { BitIndex = -1 };
        ulong keys = Part.Keys.Decode(reading);
        if (Part.Keys.StrayBits(reading) != 0)
            Chip.Log.Add(RuleId.ImplausibleKeyBits, place, value, Invariant($"the key code is {value:X2}, which {Part.Name} never sends"));
        else if (Chip.KeySource == KeySource.CapturedWithPresses && !CouldRead(keys))
            Chip.Log.Add(RuleId.KeyMismatch, place, (long)keys);
    }

    // A code names one key, so the others may be down too. The window allows for debouncing and the slowest scan that a sheet gives.
    private bool CouldRead(ulong keys)
    {
        const int ScansToShow = 6;
        SimTime now = Here.Time;
        SimTime scan = Chip.Scan.Clock.FrameLength(Part.MostGrids) * Part.Scan.FramesPerScan;
        SimTime from = now - (scan * ScansToShow);
        if (Part.Behaviour.ScansKeysOnlyWhenOn && !(Chip.Registers.OnSince <= from))
            return true;
        (ulong everDown, ulong everUp) = KeyBounds.HeldBetween(Chip, from, now);
        return keys == 0 ? (Part.Keys.Mask & ~everUp) == 0 : (keys & ~everDown) == 0;
    }

    private void Drop(byte value, long index)
    {
        Chip.Observer?.OnByte(new BusByte(Here.Time, value, ByteRole.Dropped));
        if (index == 2 && command.Kind != CommandKind.Undefined && format.IsAcknowledged)
            Chip.Log.Add(RuleId.MissingStop, Here, command.Value);
    }
}

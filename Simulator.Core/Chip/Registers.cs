using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>What commands set: display RAM, the address pointer, the mode and display control.</summary>
internal sealed class Registers : ChipBlock
{
    private const int Unknown = -1;

    private static readonly string NoModeFix =
        $"Leave the command out, or check {Setting.Chip}. Drivers for the whole family often send it, and work.";

    private readonly int ramBytes;
    private readonly int lastAddress;
    private Bytes ram;
    private int address;

    // Auto-increment, not an address command, took the pointer past the last address.
    private bool hasOverrun;
    private bool isWriting = true;
    private bool? keyPin;

    // Of the open transaction.
    private Command command;
    private Severity? reportedAddress;

    public Registers(ChipModel chip)
        : base(chip)
    {
        ramBytes = Part.RamBytes;
        lastAddress = Part.LastRamAddress;
        address = chip.Setup.PowerOn ? 0 : Unknown;
        KnowsAddressMode = chip.Setup.PowerOn;
        if (chip.Setup.PowerOn)
        {
            IsOn = false;
            Brightness = Part.Scan.Dimming.PowerOnBrightness;
            Mode = Part.IsMultiplexed ? Part.Behaviour.PowerOnMode : null;
        }
    }

    /// <summary>Goes up at every call that may change a register, so that a probe need not compare them all at each edge.</summary>
    public long Revision { get; private set; }

    public bool? IsOn { get; private set; }

    public int? Brightness { get; private set; }

    public int? Mode { get; private set; }

    public int KnownBytes { get; private set; }

    public int? Address => address == Unknown ? null : address;

    /// <summary>While it is not known, auto-increment is assumed.</summary>
    public bool IsFixedAddress { get; private set; }

    public bool KnowsAddressMode { get; private set; }

    public DisplayState Display => new(BinaryPrimitives.ReadUInt128LittleEndian(ram), KnownBytes, IsOn, Brightness, Mode)
    {
        KeyPin = keyPin,
    };

    /// <summary>Since when the display has been on; null while it is not known to be.</summary>
    public SimTime? OnSince { get; private set; }

    public bool HasKeyPin => keyPin is not null;

    /// <summary>Dark until a command or a key wakes it, and then on.</summary>
    public bool IsInStandby { get; private set; }

    /// <summary>The latest.</summary>
    public Command Command => command;

    /// <summary>Whether the latest transaction's bytes were all 00 or all FF.</summary>
    public bool IsUniform { get; private set; }

    private Place Here => Chip.Port.Here;

    /// <summary>Leaves as little known as in a capture that starts mid-run.</summary>
    public void Forget()
    {
        Revision++;
        ram = default;
        KnownBytes = 0;
        address = Unknown;
        hasOverrun = false;
        isWriting = true;
        IsFixedAddress = false;
        KnowsAddressMode = false;
        IsOn = null;
        Brightness = null;
        OnSince = null;
        IsInStandby = false;
        keyPin = null;
        Mode = null;
    }

    /// <summary>Executes a transaction's first byte, and returns whether it starts a key read.</summary>
    public bool Execute(Command next)
    {
        Revision++;
        command = next;
        reportedAddress = null;
        IsUniform = command.Value is byte.MinValue or byte.MaxValue;
        Chip.Observer?.OnByte(new BusByte(Here.Time, command.Value, ByteRole.Command));
        if (command.HasReservedBits)
            Report(RuleId.ReservedBits, command.Value);
        switch (command.Kind)
        {
            case CommandKind.Mode:
                SetMode(command.Operand);
                break;
            case CommandKind.Display:
                SetControl(command.TurnsOn, command.Operand);
                break;
            case CommandKind.Address:
                address = command.Operand;
                hasOverrun = false;
                break;
            case CommandKind.System or CommandKind.Undefined:
                break;
            default:
                SetTransfer();
                break;
        }

        return command.IsRead;
    }

    /// <summary>Takes a data byte, counted from 1 in its transaction.</summary>
    public void Data(byte value, long count)
    {
        Revision++;
        if (count == 1 && command.Kind != CommandKind.Address)
        {
            Report(RuleId.DataWithoutAddress, command.Value);
            Chip.Traffic.OnByteAfterCommand(value);
        }

        IsUniform &= value == command.Value;
        if (count == 2 && IsFixedAddress)
            Report(RuleId.FixedAddressBurst, address);
        if (address == Unknown || !isWriting)
        {
            Chip.Observer?.OnByte(new BusByte(Here.Time, value, isWriting ? ByteRole.Unplaced : ByteRole.Dropped, (byte)address));
            return;
        }

        bool isInRam = address < ramBytes;
        if (hasOverrun || address > lastAddress)
            ReportAddress(value);
        Chip.Observer?.OnByte(new BusByte(Here.Time, value, isInRam ? ByteRole.Stored : ByteRole.Dropped, (byte)address));
        if (isInRam)
            Store(value);
        if (IsFixedAddress || !(isInRam || hasOverrun))
            return;
        hasOverrun |= address == lastAddress;
        if (address < Part.Ram.WrapsAfter)
            address++;
        else
            address = Part.Behaviour.AddressWraps ? 0 : RamLayout.Addresses;
    }

    /// <summary>Takes the byte after the TM1650's system command.</summary>
    public void SetSystem(SystemByte system)
    {
        Revision++;
        Chip.Observer?.OnByte(new BusByte(Here.Time, system.Value, ByteRole.Control));
        if (system.HasReservedBits)
            Chip.Log.Add(RuleId.ReservedBits, Here, system.Value, $"the system byte {system.Value:X2} has a reserved bit set");
        Chip.Keys.ScanTo(Here.Time);
        bool changesMode = system.IsSevenSegment != HasKeyPin;
        keyPin = system.IsSevenSegment ? keyPin ?? true : null;
        IsInStandby = system is { IsStandby: true, TurnsOn: true };
        SetControl(system is { IsStandby: false, TurnsOn: true }, system.Brightness);
        Chip.Keys.ScanTo(Here.Time);
        if (changesMode)
            Changed();
    }

    public void Wake(SimTime time)
    {
        Revision++;
        if (!IsInStandby)
            return;
        Chip.Keys.ScanTo(time);
        IsInStandby = false;
        IsOn = true;
        OnSince = time;
        Chip.Observer?.OnDisplayChanged(time);
    }

    /// <summary>Moves DP/KP, if the chip is in 7-segment mode.</summary>
    public void SetKeyPin(bool high)
    {
        Revision++;
        if (HasKeyPin)
            keyPin = high;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Report(RuleId rule, long value) => Chip.Log.Add(rule, Here, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(byte value)
    {
        bool isFirst = (KnownBytes >> address & 1) == 0;
        byte old = ram[address];
        ram[address] = value;
        KnownBytes |= 1 << address;
        if (isFirst || (Mode is int mode && address >= Part.Ram.AddressAfter(Part.GridsInModeZero + mode)))
            Chip.Watch.OnChange();
        if (Chip.Observer is not null && (isFirst || old != value))
            Chip.Observer.OnDisplayChanged(Here.Time);
    }

    // One finding a transaction, at the level of its worst byte.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReportAddress(byte value)
    {
        // Clearing the whole family's RAM is usual on the parts that state less of it.
        if (hasOverrun && value == 0 && address > lastAddress && address < ramBytes)
            return;
        Severity level = IsHarmless(value) ? Severity.Note : Severity.Warning;
        RuleId rule = hasOverrun ? RuleId.AddressOverrun : RuleId.AddressOutOfRange;
        var occurrence = new Occurrence(Here, address) { Level = level };
        if (reportedAddress is null)
            Chip.Log.Add(rule, occurrence);
        else if (level > reportedAddress)
            Chip.Log.Consider(rule, occurrence);
        if (!(reportedAddress >= level))
            reportedAddress = level;
    }

    private bool IsHarmless(byte value)
    {
        // Once the pointer has wrapped, even a zero may wipe out a digit.
        if (address <= lastAddress)
            return value == ram[address];

        // A burst that fills the family's RAM means nothing by the grids that this part has no pins for.
        return value == 0 || address <= Part.StatedLastAddress || (hasOverrun && address < ramBytes);
    }

    private void SetMode(int number)
    {
        if (!Part.IsMultiplexed)
        {
            Chip.Log.Add(RuleId.UnsupportedCommand, new Occurrence(Here, command.Value) { Level = Severity.Warning, Fix = NoModeFix });
            return;
        }

        if (!Part.HasMode(number))
        {
            Report(RuleId.UnsupportedCommand, command.Value);
            if (Part.Behaviour.IgnoresMissingMode)
                return;
        }

        int mode = Part.ModeSelectedBy(number);
        if (mode == Mode)
            return;
        if (Mode is not null && Part.Behaviour.ModeChangeBlanks && IsOn != false)
        {
            IsOn = false;
            Chip.Watch.OnBlanked(Here, mode);
        }

        Mode = mode;
        Chip.ChangeMode(Here.Time, mode);
        Changed();
    }

    private void SetTransfer()
    {
        bool isForbidden = command.Kind == CommandKind.Forbidden;
        if (command.IsTestMode)
            Report(RuleId.TestMode, command.Value);
        if (isForbidden || (command.IsRead && Part.Keys.Bytes == 0))
            Report(RuleId.UnsupportedCommand, command.Value);
        if (isForbidden)
            return;
        if (!command.IsRead || Part.Behaviour.ReadSetsAddressMode)
        {
            IsFixedAddress = command.IsFixedAddress;
            KnowsAddressMode = true;
        }

        isWriting = !command.IsRead || Part.Behaviour.WritesAfterRead;
    }

    private void SetControl(bool on, int brightness)
    {
        Chip.Watch.OnControl();
        bool switches = on != IsOn;
        if (!switches && brightness == Brightness)
            return;
        IsOn = on;
        OnSince = on ? OnSince ?? Here.Time : null;
        Brightness = brightness;
        if (switches)
            Chip.Watch.OnChange();
        Chip.Observer?.OnDisplayChanged(Here.Time);
    }

    private void Changed()
    {
        Chip.Watch.OnChange();
        Chip.Observer?.OnDisplayChanged(Here.Time);
    }

    [InlineArray(RamLayout.Addresses)]
    private struct Bytes
    {
        private byte first;
    }
}

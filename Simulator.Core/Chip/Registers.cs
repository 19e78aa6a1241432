using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>The command decoder and what it sets: display RAM, the address pointer, the mode and display control.</summary>
internal sealed class Registers : ChipBlock
{
    private const int Unknown = -1;
    private const int TestBit = 0x08;
    private const int FixedBit = 0x04;
    private const int DisplayOnBit = 0x08;

    private readonly int ramBytes;
    private Bytes ram;
    private int address;

    // Auto-increment, not an address command, took the pointer past the last address.
    private bool hasOverrun;
    private bool isWriting = true;

    // Of the open transaction.
    private byte command;
    private bool hasReportedAddress;

    public Registers(ChipModel chip)
        : base(chip)
    {
        ramBytes = Part.RamBytes;
        address = chip.Setup.PowerOn ? 0 : Unknown;
        KnowsAddressMode = chip.Setup.PowerOn;
        if (chip.Setup.PowerOn)
            (IsOn, Brightness, Mode) = (false, 0, Part.IsMultiplexed ? Part.Behaviour.PowerOnMode : null);
    }

    public bool? IsOn { get; private set; }

    public int? Brightness { get; private set; }

    public int? Mode { get; private set; }

    public int KnownBytes { get; private set; }

    public int? Address => address == Unknown ? null : address;

    /// <summary>While it is not known, auto-increment is assumed.</summary>
    public bool IsFixedAddress { get; private set; }

    public bool KnowsAddressMode { get; private set; }

    public DisplayState Display => new(BinaryPrimitives.ReadUInt128LittleEndian(ram), KnownBytes, IsOn, Brightness, Mode);

    private Place Here => Chip.Port.Here;

    /// <summary>Executes a transaction's first byte, and returns whether it starts a key read.</summary>
    public bool Command(byte value)
    {
        (command, hasReportedAddress) = (value, false);
        Chip.Observer?.OnByte(new BusByte(Here.Time, value, ByteRole.Command));
        if (value < 0xC0 && (value & (value < 0x40 ? 0x3C : 0x30)) != 0)
            Report(RuleId.ReservedBits, value);
        switch (value >> 6)
        {
            case 0:
                SetMode(value & 3);
                break;
            case 1:
                return SetTransfer();
            case 2:
                SetControl((value & DisplayOnBit) != 0, value & 7);
                break;
            default:
                (address, hasOverrun) = (value & 0x3F, false);
                break;
        }

        return false;
    }

    /// <summary>Takes a data byte, counted from 1 in its transaction.</summary>
    public void Data(byte value, long count)
    {
        if (count == 1 && command < 0xC0)
            Report(RuleId.DataWithoutAddress, command);
        if (count == 2 && IsFixedAddress)
            Report(RuleId.FixedAddressBurst, address);
        if (address == Unknown || !isWriting)
        {
            Chip.Observer?.OnByte(new BusByte(Here.Time, value, isWriting ? ByteRole.Unplaced : ByteRole.Dropped, (byte)address));
            return;
        }

        bool isInRam = address < ramBytes;
        if ((hasOverrun || !isInRam) && !hasReportedAddress)
        {
            hasReportedAddress = true;
            Report(hasOverrun ? RuleId.AddressOverrun : RuleId.AddressOutOfRange, address);
        }

        Chip.Observer?.OnByte(new BusByte(Here.Time, value, isInRam ? ByteRole.Stored : ByteRole.Dropped, (byte)address));
        if (isInRam)
            Store(value);
        if (IsFixedAddress || !(isInRam || hasOverrun))
            return;
        hasOverrun |= address == ramBytes - 1;
        address = address < 15 ? address + 1 : Part.Behaviour.AddressWraps ? 0 : 16;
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
        if (isFirst || (Mode is int mode && address >= 2 * (Part.GridsInModeZero + mode)))
            Chip.Watch.OnChange();
        if (Chip.Observer is not null && (isFirst || old != value))
            Chip.Observer.OnDisplayChanged(Here.Time);
    }

    private void SetMode(int mode)
    {
        if (!Part.HasMode(mode))
        {
            Report(RuleId.UnsupportedCommand, command);
            if (!Part.IsMultiplexed || Part.Behaviour.IgnoresMissingMode)
                return;
        }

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

    private bool SetTransfer()
    {
        bool isForbidden = (command & 1) != 0, isRead = (command & 3) == 2;
        if ((command & TestBit) != 0)
            Report(RuleId.TestMode, command);
        if (isForbidden || (isRead && Part.Keys.Bytes == 0))
            Report(RuleId.UnsupportedCommand, command);
        if (isForbidden)
            return false;
        if (!isRead || Part.Behaviour.ReadSetsAddressMode)
            (IsFixedAddress, KnowsAddressMode) = ((command & FixedBit) != 0, true);
        isWriting = !isRead || Part.Behaviour.WritesAfterRead;
        if (isRead)
            Chip.KeyRead.Begin();
        return isRead;
    }

    private void SetControl(bool on, int brightness)
    {
        Chip.Watch.OnControl();
        bool switches = on != IsOn;
        if (!switches && brightness == Brightness)
            return;
        (IsOn, Brightness) = (on, brightness);
        if (switches)
            Chip.Watch.OnChange();
        Chip.Observer?.OnDisplayChanged(Here.Time);
    }

    private void Changed()
    {
        Chip.Watch.OnChange();
        Chip.Observer?.OnDisplayChanged(Here.Time);
    }

    [InlineArray(16)]
    private struct Bytes
    {
        private byte first;
    }
}

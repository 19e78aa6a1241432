using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Htm16xx.Sim;

/// <summary>The command decoder and what it sets: display RAM, the address pointer, the mode and display control.</summary>
internal sealed class Registers : ChipBlock
{
    private const int Unknown = -1;
    private const int TestBit = 0x08;
    private const int FixedBit = 0x04;
    private const int DisplayOnBit = 0x08;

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
        address = chip.Setup.PowerOn ? 0 : Unknown;
        if (chip.Setup.PowerOn)
            (IsOn, Brightness, Mode) = (false, 0, Part.IsMultiplexed ? Part.Behaviour.PowerOnMode : null);
    }

    public bool? IsOn { get; private set; }

    public int? Brightness { get; private set; }

    public int? Mode { get; private set; }

    public int KnownBytes { get; private set; }

    public int? Address => address == Unknown ? null : address;

    public bool IsFixedAddress { get; private set; }

    public DisplayState Display => new(BinaryPrimitives.ReadUInt128LittleEndian(ram), KnownBytes, IsOn, Brightness, Mode);

    /// <summary>Executes a transaction's first byte, and returns whether it starts a key read.</summary>
    public bool Command(byte value, Place place)
    {
        (command, hasReportedAddress) = (value, false);
        Chip.Observer?.OnByte(new BusByte(place.Time, value, ByteRole.Command));
        if (value < 0xC0 && (value & (value < 0x40 ? 0x3C : 0x30)) != 0)
            Chip.Log.Add(RuleId.ReservedBits, place, value);
        switch (value >> 6)
        {
            case 0:
                SetMode(value & 3, place);
                break;
            case 1:
                return SetTransfer(place);
            case 2:
                SetControl((value & DisplayOnBit) != 0, value & 7, place);
                break;
            default:
                (address, hasOverrun) = (value & 0x3F, false);
                break;
        }

        return false;
    }

    public void Data(byte value, Place place)
    {
        if (place.BitIndex == 15 && command < 0xC0)
            Chip.Log.Add(RuleId.DataWithoutAddress, place, command);
        if (place.BitIndex == 23 && IsFixedAddress)
            Chip.Log.Add(RuleId.FixedAddressBurst, place, address);
        if (address == Unknown || !isWriting)
        {
            Chip.Observer?.OnByte(new BusByte(place.Time, value, isWriting ? ByteRole.Unplaced : ByteRole.Dropped, (byte)address));
            return;
        }

        bool isInRam = address < Part.RamBytes;
        if ((hasOverrun || !isInRam) && !hasReportedAddress)
        {
            hasReportedAddress = true;
            Chip.Log.Add(hasOverrun ? RuleId.AddressOverrun : RuleId.AddressOutOfRange, place, address);
        }

        Chip.Observer?.OnByte(new BusByte(place.Time, value, isInRam ? ByteRole.Stored : ByteRole.Dropped, (byte)address));
        if (isInRam)
            Store(value, place);
        if (IsFixedAddress || !(isInRam || hasOverrun))
            return;
        hasOverrun |= address == Part.RamBytes - 1;
        address = address < 15 ? address + 1 : Part.Behaviour.AddressWraps ? 0 : 16;
    }

    private void Store(byte value, Place place)
    {
        bool isFirst = (KnownBytes >> address & 1) == 0;
        byte old = ram[address];
        ram[address] = value;
        KnownBytes |= 1 << address;
        if (isFirst || (Mode is int mode && address >= 2 * (Part.GridsInModeZero + mode)))
            Chip.Watch.OnChange(place);
        if (Chip.Observer is not null && (isFirst || old != value))
            Chip.Observer.OnDisplayChanged(place.Time);
    }

    private void SetMode(int mode, Place place)
    {
        if (!Part.HasMode(mode))
        {
            Chip.Log.Add(RuleId.UnsupportedCommand, place, command);
            if (!Part.IsMultiplexed || Part.Behaviour.IgnoresMissingMode)
                return;
        }

        if (mode == Mode)
            return;
        if (Mode is not null && Part.Behaviour.ModeChangeBlanks && IsOn != false)
        {
            IsOn = false;
            Chip.Watch.OnBlanked(place, mode);
        }

        Mode = mode;
        Chip.ChangeMode(place.Time, mode);
        Changed(place);
    }

    private bool SetTransfer(Place place)
    {
        bool isForbidden = (command & 1) != 0, isRead = (command & 3) == 2;
        if ((command & TestBit) != 0)
            Chip.Log.Add(RuleId.TestMode, place, command);
        if (isForbidden || (isRead && Part.Keys.Bytes == 0))
            Chip.Log.Add(RuleId.UnsupportedCommand, place, command);
        if (isForbidden)
            return false;
        if (!isRead || Part.Behaviour.ReadSetsAddressMode)
            IsFixedAddress = (command & FixedBit) != 0;
        isWriting = !isRead || Part.Behaviour.WritesAfterRead;
        if (isRead)
            Chip.KeyRead.Begin(place);
        return isRead;
    }

    private void SetControl(bool on, int brightness, Place place)
    {
        Chip.Watch.OnControl();
        bool switches = on != IsOn;
        if (!switches && brightness == Brightness)
            return;
        (IsOn, Brightness) = (on, brightness);
        if (switches)
            Chip.Watch.OnChange(place);
        Chip.Observer?.OnDisplayChanged(place.Time);
    }

    private void Changed(Place place)
    {
        Chip.Watch.OnChange(place);
        Chip.Observer?.OnDisplayChanged(place.Time);
    }

    [InlineArray(16)]
    private struct Bytes
    {
        private byte first;
    }
}

namespace Htm16xx.Sim.Tests.Reference;

/// <summary>The registers that decide the display, from a time on. Null is unknown.</summary>
internal sealed record Shown(long From, byte?[] Ram, bool? On, int? Brightness, int? Mode)
{
    public bool? Bit(int segment, int grid) =>
        Ram[(2 * (grid - 1)) + ((segment - 1) / 8)] is byte value ? (value >> ((segment - 1) % 8) & 1) == 1 : null;
}

/// <summary>
/// The byte level of the serial reference: what each command and data byte does, and which rules it breaks. Where the datasheets are
/// silent (the pointer's wrap, a mode that the part lacks, the state at power-on) it assumes what the engine assumes.
/// </summary>
internal sealed class ReferenceRegisters
{
    private readonly ReferencePart part;
    private readonly bool powerOn;
    private readonly Action<string> report;
    private bool wasSetBeyondRam;
    private bool hasWrapped;
    private bool isBlanked;

    public ReferenceRegisters(ReferencePart part, bool powerOn, Action<string> report)
    {
        (this.part, this.powerOn, this.report) = (part, powerOn, report);
        var ram = new byte?[part.RamBytes];
        History.Add(powerOn ? new(long.MinValue, ram, false, 0, part.IsMultiplexed ? 3 : null) : new(long.MinValue, ram, null, null, null));
        Pointer = powerOn ? 0 : null;
    }

    public List<Shown> History { get; } = [];

    public Shown Now => History[^1];

    public int? Pointer { get; private set; }

    public bool IsFixed { get; private set; }

    public static bool IsRead(int command) => command >> 6 == 1 && (command & 3) == 2;

    public void Command(long time, int command)
    {
        switch (command >> 6)
        {
            case 0:
                ReportIf((command & 0b0011_1100) != 0, "reserved-bits");
                SetMode(time, command & 3);
                break;
            case 1:
                ReportIf((command & 0b0011_0000) != 0, "reserved-bits");
                ReportIf((command & 0b1000) != 0, "test-mode");
                ReportIf(command % 2 == 1 || (IsRead(command) && part.KeyBytes == 0), "unsupported-command");
                if (command % 2 == 0)
                    IsFixed = (command & 0b100) != 0;
                break;
            case 2:
                ReportIf((command & 0b0011_0000) != 0, "reserved-bits");
                History.Add(Now with { From = time, On = (command & 0b1000) != 0, Brightness = command & 7 });
                isBlanked = false;
                break;
            default:
                Pointer = command & 0b11_1111;
                (wasSetBeyondRam, hasWrapped) = (Pointer >= part.StatedBytes, false);
                break;
        }
    }

    /// <summary>Takes the nth data byte of a transaction, counted from 1.</summary>
    public ByteRole Data(long time, int command, int nth, byte value)
    {
        ReportIf(command >> 6 != 3, "data-without-address");
        ReportIf(IsFixed && nth > 1, "fixed-address-burst");
        if (Pointer is not int address)
            return ByteRole.Unplaced;
        ReportIf(wasSetBeyondRam, "address-out-of-range");
        if (wasSetBeyondRam && address >= part.RamBytes)
            return ByteRole.Dropped;

        ReportIf(!wasSetBeyondRam && (hasWrapped || address >= (value == 0 ? part.RamBytes : part.StatedBytes)), "address-overrun");
        if (!IsFixed)
        {
            Pointer = (address + 1) % 16;
            hasWrapped |= Pointer == 0;
        }

        if (address >= part.RamBytes)
            return ByteRole.Dropped;
        byte?[] ram = [.. Now.Ram];
        ram[address] = value;
        History.Add(Now with { From = time, Ram = ram });
        return ByteRole.Stored;
    }

    /// <summary>The rules that concern a run as a whole.</summary>
    public IEnumerable<string> DisplayFindings()
    {
        Shown[] lit = [.. History.Where(shown => shown.On == true)];
        if (powerOn && lit.Any(ShowsUnknownRam))
            yield return "display-on-before-clear";
        if (powerOn && lit.Length == 0 && Now.Ram.Any(value => value is not null))
            yield return "display-never-on";
        if (isBlanked)
            yield return "mode-change-blanks";
        if (lit.Any(HidesData))
            yield return "hidden-data";
    }

    private bool ShowsUnknownRam(Shown shown)
    {
        int scanned = part.GridsScanned(shown.Mode);
        return Enumerable.Range(1, Math.Min(scanned, part.Grids))
            .Any(grid => part.SegmentsWith(scanned).Any(segment => shown.Bit(segment, grid) is null));
    }

    private bool HidesData(Shown shown) =>
        shown.Mode is not null && Enumerable.Range(1, part.Grids).Skip(part.GridsScanned(shown.Mode))
            .Any(grid => part.SegmentsWith(grid).Any(segment => shown.Bit(segment, grid) == true));

    private void SetMode(long time, int mode)
    {
        if (!part.Modes.Contains(mode))
        {
            report("unsupported-command");
            return;
        }

        mode = part.Name == "TM1630" && mode == 3 ? 1 : mode;
        bool blanks = part.IsTitan && Now.Mode is not null && Now.Mode != mode;
        isBlanked |= blanks && Now.On != false;
        History.Add(Now with { From = time, Mode = mode, On = blanks ? false : Now.On });
    }

    private void ReportIf(bool isBroken, string rule)
    {
        if (isBroken)
            report(rule);
    }
}

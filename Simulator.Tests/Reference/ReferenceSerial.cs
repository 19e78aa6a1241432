namespace Htm16xx.Sim.Tests.Reference;

/// <summary>One spell of STB low, with every edge that was seen in it.</summary>
internal sealed class Spell(long start)
{
    public long Start { get; } = start;

    public long? End { get; set; }

    public List<long> Rises { get; } = [];

    public List<bool> Bits { get; } = [];

    /// <summary>The falling clocks after a read command, on each of which the chip puts out a bit.</summary>
    public List<long> Shifts { get; } = [];

    public List<(string Rule, long Length)> Intervals { get; } = [];

    public HashSet<string> Broken { get; } = [];

    public byte? Command { get; set; }

    public bool IsExecuted => Command is not null;

    public bool IsRead => Command is byte command && ReferenceRegisters.IsRead(command);
}

/// <summary>
/// The pin level of the serial reference. It keeps every edge and interval so that verdicts are plain queries. Keep it slow and obvious,
/// and share no code with the engine. It does share the engine's reading of the datasheets and every assumption in docs/model.md:
/// agreement shows that the engine does what was meant, not that silicon does.
/// </summary>
internal sealed class ReferenceSerial
{
    private readonly ReferencePart part;
    private readonly bool separateDout;
    private readonly bool startsInside;
    private readonly long? rateHz;
    private ulong levels;
    private Spell open;
    private long? stbRose;
    private long? clkEdge;
    private long? dioChanged;
    private (Spell Spell, long Rise)? holding;

    public ReferenceSerial(ReferencePart part, ChipSetup setup, PinChange first, long? rateHz = null)
    {
        (this.part, separateDout, levels) = (part, setup.SeparateDout, first.Levels);
        this.rateHz = rateHz;
        Registers = new ReferenceRegisters(part, setup.PowerOn, rule => open.Broken.Add(rule));
        if (IsHigh(Pins.Stb))
            return;
        if (setup.PowerOn)
            StbFalls(first.Time.Picoseconds);
        else
            startsInside = true;
    }

    public ReferenceRegisters Registers { get; }

    public List<Spell> Spells { get; } = [];

    public List<(long Time, byte Value, ByteRole Role)> Bytes { get; } = [];

    public bool IsClkToStbInDoubt { get; private set; }

    public bool IsTruncated => startsInside || open is not null;

    public static ReferenceSerial Run(ReferencePart part, ChipSetup setup, PinChange[] changes)
    {
        var serial = new ReferenceSerial(part, setup, changes[0]);
        foreach (PinChange change in changes.Skip(1))
            serial.Apply(change);
        return serial;
    }

    public void Apply(PinChange change)
    {
        long time = change.Time.Picoseconds;
        ulong changed = levels ^ change.Levels;
        levels = change.Levels;
        if ((changed & Pins.Stb) != 0 && !IsHigh(Pins.Stb))
            StbFalls(time);
        if ((changed & Pins.Dio) != 0)
            DioChanges(time);

        // In one sample with STB, a clock that would only start a byte may have come second.
        bool mayFollowStb = rateHz is not null && (changed & levels & (Pins.Clk | Pins.Stb)) == (Pins.Clk | Pins.Stb)
            && open?.Bits.Count % 8 == 0;
        IsClkToStbInDoubt |= mayFollowStb && open.IsExecuted;
        if ((changed & Pins.Clk) != 0 && open is not null && !mayFollowStb)
            ClkChanges(time);
        if ((changed & Pins.Stb) != 0 && IsHigh(Pins.Stb))
            StbRises(time);
    }

    public long[] Intervals(string rule) =>
        [.. Spells.Where(spell => spell.IsExecuted).SelectMany(spell => spell.Intervals).Where(i => i.Rule == rule).Select(i => i.Length)];

    /// <summary>How long STB was high inside each byte that it split, where no whole byte followed to have it timed.</summary>
    public long[] SpikesInsideBytes() =>
    [
        .. Spells.Zip(Spells.Skip(1))
            .Where(pair => pair.Second is { IsExecuted: false, End: not null } && (pair.First.Bits.Count % 8) + pair.Second.Bits.Count == 8)
            .Where(pair => pair.First.Bits.Count > 2 || Spells.TakeWhile(spell => spell != pair.First).Any(spell => spell.IsExecuted))
            .Select(pair => pair.Second.Start - pair.First.End.Value),
    ];

    /// <summary>In how many transactions each protocol rule was broken.</summary>
    public Dictionary<string, long> ProtocolFindings() =>
        Spells.SelectMany(spell => spell.Broken).CountBy(rule => rule).ToDictionary(count => count.Key, count => (long)count.Value);

    /// <summary>Whether a read that was not plainly floating showed two keys on one K line.</summary>
    public bool ReadAChord() => Spells.Where(spell => spell.IsRead && !spell.Broken.Contains("implausible-key-bits")).Any(read => part.Keys
        .Where(key => 8 + part.BitOf(key) < read.Bits.Count && read.Bits[8 + part.BitOf(key)])
        .CountBy(key => key.Line).Any(line => line.Value > 1));

    private bool IsHigh(ulong pin) => (levels & pin) != 0;

    private void StbFalls(long time)
    {
        Spells.Add(open = new Spell(time));
        Measure("stb-pulse-width", stbRose, time);
        (clkEdge, holding) = (null, null);
    }

    private void StbRises(long time)
    {
        stbRose = time;
        if (open is null)
            return;
        if (open.Rises.Count > 0)
            Measure("clk-to-stb", open.Rises[^1], time);
        if (open.Bits.Count % 8 != 0 && !open.IsRead)
            open.Broken.Add("partial-byte");
        open.End = time;
        open = null;
    }

    private void DioChanges(long time)
    {
        holding?.Spell.Intervals.Add(("data-hold", time - holding.Value.Rise));
        (holding, dioChanged) = (null, time);
    }

    private void ClkChanges(long time)
    {
        Measure("clk-pulse-width", clkEdge, time);
        clkEdge = time;
        if (IsHigh(Pins.Clk))
        {
            ClkRises(time);
        }
        else if (open.IsRead)
        {
            open.Shifts.Add(time);
            if (open.Shifts.Count > 1)
                return;
            Measure("read-wait", open.Rises[7], time);
            Measure("read-wait-margin", open.Rises[7], time);
            holding = null;
        }
    }

    private void ClkRises(long time)
    {
        if (open.Rises.Count > 0)
            Measure("clk-frequency", open.Rises[^1], time);
        bool isKeyBit = open.IsRead;
        if (!isKeyBit)
        {
            Measure("data-setup", dioChanged, time);
            holding = (open, time);
        }

        dioChanged = null;
        open.Rises.Add(time);
        open.Bits.Add(IsHigh(isKeyBit && separateDout ? Pins.Dout : Pins.Dio));
        if (isKeyBit && part.KeyBytes > 0 && open.Bits.Count - 8 > 8 * part.KeyBytes)
            open.Broken.Add("key-over-read");
        int keyBit = open.Bits.Count - 9;
        if (isKeyBit && keyBit < 8 * part.KeyBytes && open.Bits[^1] && !part.Keys.Any(key => part.BitOf(key) == keyBit))
            open.Broken.Add("implausible-key-bits");
        if (open.Bits.Count % 8 == 0)
            ByteEnds(time, (open.Bits.Count / 8) - 1);
    }

    private void ByteEnds(long time, int index)
    {
        byte value = (byte)Enumerable.Range(0, 8).Sum(bit => open.Bits[(8 * index) + bit] ? 1 << bit : 0);
        byte command = open.Command ??= value;
        if (index == 0)
            Registers.Command(time, command);
        ByteRole role = index == 0 ? ByteRole.Command : open.IsRead ? ByteRole.Key : Registers.Data(time, command, index, value);
        Bytes.Add((time, value, role));
    }

    private void Measure(string rule, long? from, long to)
    {
        if (from is not null)
            open.Intervals.Add((rule, to - from.Value));
    }
}

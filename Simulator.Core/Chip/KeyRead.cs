using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>A key read: the chip's open-drain output, bit by bit, and the checks on what the line carried and who drove it.</summary>
internal sealed class KeyRead(ChipModel chip) : ChipBlock(chip)
{
    private bool isActive;
    private Place command;
    private ulong sending;

    // The bit that the last falling clock asked for; -1 before the first.
    private long bitIndex;
    private SimTime askedAt;

    private Place overRead;
    private KeyReading received;
    private ulong lastKeys;
    private bool isBitClocked;
    private HostDrive host;
    private SimTime hostHighSince;

    // A late rise counts only if the read goes on, since after its last bit the host may take the line back.
    private Occurrence? possibleLateRise;
    private Occurrence? lateRise;
    private SimTime lineFell = new(long.MinValue);

    /// <summary>Every key that a plausible read has shown.</summary>
    public ulong KeysSeen { get; private set; }

    public int AllowedBits { get; } = chip.Part.Keys.Bytes * 8;

    /// <summary>When the output reaches the level of the current bit.</summary>
    public SimTime SettlesAt => askedAt + (LevelOf(bitIndex) ? Part.Limits.OutputReleaseDelay : Part.Limits.OutputLowDelay);

    /// <summary>Whether a read is under way and the chip has been asked for a key bit.</summary>
    public bool IsAnswering => isActive && bitIndex >= 0 && AllowedBits > 0;

    /// <summary>Whether the output has settled, and no key is down to move it again before the key bits end.</summary>
    public bool IsOutputSteady => sending == 0 && SettlesAt <= Chip.Now;

    /// <summary>The latest read, as a whole.</summary>
    public Place CommandPlace => command with { BitIndex = -1 };

    public bool IsOnCapturedDio => Chip.KeySource != KeySource.Modelled && !Chip.Setup.SeparateDout;

    public ulong KeyLine => Chip.Setup.SeparateDout ? Pins.Dout : Pins.Dio;

    /// <summary>Whether the key line has been let go, and is still too low to read as 1.</summary>
    public bool IsLineRising => Chip.Lines is LineModel lines && Chip.KeySource == KeySource.Modelled && (lines.Rising & KeyLine) != 0;

    private bool KnowsHostDrive => Chip.KeySource == KeySource.Modelled && !Chip.Setup.SeparateDout;

    private bool IsKeyBit => bitIndex >= 0 && bitIndex < AllowedBits && (Part.Keys.Mask >> (int)bitIndex & 1) != 0;

    public void Begin()
    {
        Place place = Chip.Port.Here;
        isActive = true;
        command = place;
        bitIndex = -1;
        askedAt = place.Time;
        sending = Part.Keys.Encode(Chip.Keys.LatchedAt(place.Time));
        received = default;
        host = default;
        possibleLateRise = null;
        lateRise = null;
        hostHighSince = place.Time;
    }

    /// <summary>A falling clock asks for a key bit, counted from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shift(SimTime time, long bit)
    {
        askedAt = time;
        bitIndex = bit;
        isBitClocked = false;
        if (Chip.KeySource == KeySource.Modelled)
            Chip.Lines?.HoldFrom(SettlesAt, LevelOf(bit) ? 0 : KeyLine);
    }

    /// <summary>The chip's own drive: false while it pulls low.</summary>
    public bool OutputAt(SimTime time) => !isActive || LevelOf(time >= SettlesAt ? bitIndex : bitIndex - 1);

    /// <summary>The line that carries key bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LineAt(SimTime time, ulong levels) => Chip.KeySource == KeySource.Modelled
        ? OutputAt(time) && (Chip.Setup.SeparateDout || (levels & Pins.Dio) != 0) && !IsLineRising
        : (levels & KeyLine) != 0;

    /// <summary>The host reads the line. It cannot know which way the bit will go, so the slower delay counts.</summary>
    public bool Sample(SimTime time)
    {
        if (isActive && bitIndex >= 0 && bitIndex < AllowedBits
            && time - askedAt < SimTime.Max(Part.Limits.OutputReleaseDelay, Part.Limits.OutputLowDelay))
            Chip.Log.Add(RuleId.EarlySample, PlaceOfBit(time), (time - askedAt).Picoseconds);
        if (KnowsHostDrive && (Chip.Port.Levels & Pins.DioDrivenHigh) != 0 && !OutputAt(time))
            host.OnSampleInFight();
        if (IsLineRising && IsAnswering && bitIndex < AllowedBits && LevelOf(bitIndex))
            lateRise ??= LostBit(time);
        return LineAt(time, Chip.Port.Levels);
    }

    /// <summary>A rising clock takes the current bit, and this returns it.</summary>
    public bool Clock(SimTime time, ulong levels)
    {
        isBitClocked = true;
        lateRise ??= possibleLateRise;
        if (KnowsHostDrive && bitIndex < AllowedBits)
            host.OnBitClocked(PlaceOfBit(time), isHeldLow: (levels & Pins.Dio) == 0);
        return LineAt(time, levels);
    }

    /// <summary>The captured line that carries key bits moved while CLK was high. The chip moves it only on falling CLK.</summary>
    public void OnLineMovedLate(SimTime time, bool isHigh)
    {
        if (!isHigh)
            lineFell = time;
        if (isHigh && IsKeyBit && lineFell < askedAt && time - askedAt > Part.Limits.OutputReleaseDelay)
            possibleLateRise = new Occurrence(PlaceOfBit(time), (time - askedAt).Picoseconds);
    }

    /// <summary>An analog trace shows that the clock which has just risen found the line on its way up.</summary>
    public void OnClockedWhileRising(double volts)
    {
        if (!isActive || !IsKeyBit || lateRise is not null)
            return;
        SimTime delay = Chip.Now - askedAt;
        lateRise = new Occurrence(PlaceOfBit(Chip.Now), delay.Picoseconds,
            FormattableString.Invariant($"DIO had risen to only {volts:0.00} V when a key bit was clocked, {delay} after falling CLK"));
    }

    public void HostDrivesHighFrom(SimTime time) => hostHighSince = time;

    /// <summary>The host has been driving high until this time.</summary>
    public void CheckContention(SimTime until)
    {
        AddFights(ref host, until);
        hostHighSince = until;
    }

    /// <summary>A rising clock took the first bit past those allowed.</summary>
    public void OnOverRead() => overRead = Chip.Port.Here;

    public void OnByte(byte value)
    {
        Chip.Observer?.OnByte(new BusByte(Chip.Port.Here.Time, value, ByteRole.Key));
        received = received.With(value, Part.Keys);
    }

    /// <summary>The key bits so far, with those of an unfinished byte: a read may stop at any bit.</summary>
    public KeyReading ReceivedWith(byte looseValue, int looseBits) => received.With(looseValue, Part.Keys, looseBits);

    public void End(long keyBits, KeyReading reading)
    {
        AddFindings(Chip.Log, keyBits, reading, host);
        isActive = false;
        Chip.Lines?.HoldFrom(Chip.Now, 0);
        if (Part.Keys.StrayBits(reading) != 0)
            return;
        ulong keys = Part.Keys.Decode(reading);
        lastKeys = keys | (lastKeys & ~reading.Mask);
        KeysSeen |= keys;
    }

    /// <summary>For a read that is still open.</summary>
    public void AddClosingFindings(FindingLog log, long keyBits, KeyReading reading)
    {
        HostDrive untilNow = host;
        if ((Chip.Port.Levels & Pins.DioDrivenHigh) != 0)
            AddFights(ref untilNow, Chip.Now);
        AddFindings(log, keyBits, reading, untilNow);
    }

    private void AddFindings(FindingLog log, long keyBits, KeyReading reading, in HostDrive drive)
    {
        if (AllowedBits == 0)
            return;
        if (keyBits > AllowedBits)
            log.Add(RuleId.KeyOverRead, overRead, keyBits);
        drive.AddFindings(log, Part);
        if (lateRise is Occurrence late)
            log.Add(RuleId.SlowRise, late);

        ulong keys = Part.Keys.Decode(reading);
        ulong stray = Part.Keys.StrayBits(reading);
        bool isNewChord = (Part.Keys.Chords(keys) & ~Part.Keys.Chords(lastKeys)) != 0;
        if (stray != 0)
            log.Add(RuleId.ImplausibleKeyBits, CommandPlace, (long)stray);
        else if (isNewChord && Chip.KeySource == KeySource.Captured && !Chip.Setup.KeysIsolated)
            log.Add(RuleId.KeyChordShort, CommandPlace, (long)Part.Keys.Chords(keys));

        if (Chip.KeySource == KeySource.CapturedWithPresses && !KeyBounds.CouldRead(Chip, command.Time, keys, reading.Mask))
            log.Add(RuleId.KeyMismatch, new Occurrence(CommandPlace, (long)keys) { Fix = MismatchFix(reading, stray) });
    }

    private static string? MismatchFix(KeyReading reading, ulong stray)
    {
        if (stray != 0)
            return "The chip is not what drives the line. Make DIO an input for the read, and check the chip's supply and wiring.";
        return reading.Bits == 0
            ? "Every bit is 0. Release DIO after the read command by making it an input, give it a pull-up, and check the keys given."
            : null;
    }

    // Since the last edge, the output has carried the bit before until it settled, and the current bit after that.
    private void AddFights(ref HostDrive drive, SimTime until)
    {
        if (!KnowsHostDrive)
            return;
        SimTime from = SimTime.Max(hostHighSince, askedAt);
        SimTime settled = SimTime.Min(SimTime.Max(SettlesAt, from), until);
        if (settled > from && !LevelOf(bitIndex - 1))
            drive.OnFight(PlaceOfBit(from), settled - from, isBeforeSample: false);
        if (until > settled && !LevelOf(bitIndex))
            drive.OnFight(PlaceOfBit(settled), until - settled, isBeforeSample: !isBitClocked);
    }

    private Occurrence LostBit(SimTime time) => new(PlaceOfBit(time), (time - askedAt).Picoseconds,
        $"a key's bit read 0 at {time - askedAt} after falling CLK, because "
        + (Chip.Lines!.RiseTime(KeyLine) is SimTime rise ? $"the line takes {rise} to rise" : "nothing pulls the line up"));

    private Place PlaceOfBit(SimTime time) => command with { Time = time, BitIndex = 8 + bitIndex };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LevelOf(long bit) => bit < 0 || bit >= AllowedBits || (sending >> (int)bit & 1) != 0;
}

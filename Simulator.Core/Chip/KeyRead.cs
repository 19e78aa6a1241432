using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols.ThreeWire;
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
    private SimTime hostHighSince;
    private bool hasContended;

    /// <summary>Every key that a plausible read has shown.</summary>
    public ulong KeysSeen { get; private set; }

    public int AllowedBits { get; } = chip.Part.Keys.Bytes * 8;

    /// <summary>When the output reaches the level of the current bit.</summary>
    public SimTime SettlesAt => askedAt + (LevelOf(bitIndex) ? Part.Limits.OutputReleaseDelay : Part.Limits.OutputLowDelay);

    /// <summary>Whether a read is under way and the chip has been asked for a key bit.</summary>
    public bool IsAnswering => isActive && bitIndex >= 0 && AllowedBits > 0;

    /// <summary>The latest read, as a whole.</summary>
    public Place CommandPlace => command with { BitIndex = -1 };

    public bool IsOnCapturedDio => Chip.KeySource != KeySource.Modelled && !Chip.Setup.SeparateDout;

    public void Begin()
    {
        Place place = Chip.Port.Here;
        isActive = true;
        command = place;
        bitIndex = -1;
        askedAt = place.Time;
        sending = Part.Keys.Encode(Chip.Keys.LatchedAt(place.Time));
        received = default;
        hasContended = false;
    }

    /// <summary>A falling clock asks for a key bit, counted from 0.</summary>
    public void Shift(SimTime time, long bit)
    {
        askedAt = time;
        bitIndex = bit;
    }

    /// <summary>The chip's own drive: false while it pulls low.</summary>
    public bool OutputAt(SimTime time) => !isActive || LevelOf(time >= SettlesAt ? bitIndex : bitIndex - 1);

    /// <summary>The line that carries key bits.</summary>
    public bool LineAt(SimTime time, ulong levels) => Chip.KeySource == KeySource.Modelled
        ? OutputAt(time) && (Chip.Setup.SeparateDout || (levels & Pins.Dio) != 0)
        : (levels & (Chip.Setup.SeparateDout ? Pins.Dout : Pins.Dio)) != 0;

    /// <summary>The host reads the line. It cannot know which way the bit will go, so the slower delay counts.</summary>
    public bool Sample(SimTime time)
    {
        if (isActive && bitIndex >= 0 && bitIndex < AllowedBits
            && time - askedAt < SimTime.Max(Part.Limits.OutputReleaseDelay, Part.Limits.OutputLowDelay))
            Chip.Log.Add(RuleId.EarlySample, command with { Time = time, BitIndex = 8 + bitIndex }, (time - askedAt).Picoseconds);
        return LineAt(time, Chip.Port.Levels);
    }

    public void HostDrivesHighFrom(SimTime time) => hostHighSince = time;

    /// <summary>The host has been driving high until this time.</summary>
    public void CheckContention(SimTime until)
    {
        if (hasContended || Chip.Setup.SeparateDout || Chip.KeySource != KeySource.Modelled)
            return;
        SimTime from = SimTime.Max(hostHighSince, askedAt);
        SimTime clash = OutputAt(from) ? SettlesAt : from;
        hasContended = clash >= from && clash < until && !OutputAt(clash);
        if (hasContended)
            Chip.Log.Add(RuleId.BusContention, command with { Time = clash, BitIndex = 8 + bitIndex });
    }

    /// <summary>A rising clock took the first bit past those allowed.</summary>
    public void OnOverRead() => overRead = Chip.Port.Here;

    public void OnByte(byte value)
    {
        Chip.Observer?.OnByte(new BusByte(Chip.Port.Here.Time, value, ByteRole.Key));
        received = received.With(value, Part.Keys);
    }

    public void End(long keyBits)
    {
        AddClosingFindings(Chip.Log, keyBits);
        isActive = false;
        if (Part.Keys.StrayBits(received) != 0)
            return;
        ulong keys = Part.Keys.Decode(received);
        lastKeys = keys | (lastKeys & ~received.Mask);
        KeysSeen |= keys;
    }

    public void AddClosingFindings(FindingLog log, long keyBits)
    {
        if (AllowedBits == 0)
            return;
        if (keyBits > AllowedBits)
            log.Add(RuleId.KeyOverRead, overRead, keyBits);
        ulong keys = Part.Keys.Decode(received);
        if (Part.Keys.StrayBits(received) != 0)
        {
            log.Add(RuleId.ImplausibleKeyBits, CommandPlace, (long)Part.Keys.StrayBits(received));
        }
        else if (Chip.KeySource == KeySource.Captured && !Chip.Setup.KeysIsolated
            && (Part.Keys.Chords(keys) & ~Part.Keys.Chords(lastKeys)) != 0)
        {
            log.Add(RuleId.KeyChordShort, CommandPlace, (long)Part.Keys.Chords(keys));
        }

        if (Chip.KeySource == KeySource.CapturedWithPresses && !Chip.Keys.CouldRead(command.Time, received.Bits, received.Mask))
            log.Add(RuleId.KeyMismatch, CommandPlace, (long)keys);
    }

    private bool LevelOf(long bit) => bit < 0 || bit >= AllowedBits || (sending >> (int)bit & 1) != 0;
}

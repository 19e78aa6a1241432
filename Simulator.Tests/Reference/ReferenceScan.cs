namespace Htm16xx.Sim.Tests.Reference;

/// <summary>
/// The scan reference. Where the engine works a pin out from the time, this walks from the start through every sixteenth of every
/// slot and every key pulse. Share no code with the engine. It does share the engine's assumptions about the scan
/// (docs/model.md), so it finds slips in the arithmetic and cannot find a wrong assumption.
/// </summary>
internal sealed class ReferenceScan
{
    // Slots of 2680/7 us and 4000/9 us have whole sixteenths in these.
    private const long TicksPerMicrosecond = 7 * 9 * 16;
    private const long LowDelay = 100_000;
    private const long ReleaseDelay = 300_000;
    private static readonly int[] Duties = [1, 2, 4, 10, 11, 12, 13, 14];

    private readonly ReferencePart part;
    private readonly ChipSetup setup;
    private readonly PinChange[] host;
    private readonly KeyPress[] presses;
    private readonly long end;
    private readonly List<Step> steps = [];
    private readonly List<(long Time, long Keys)> latches = [(long.MinValue, 0)];
    private readonly List<(long Time, bool IsReleased)> output = [(long.MinValue, true)];
    private Int128 ticks;

    public ReferenceScan(ReferencePart part, ChipSetup setup, PinChange[] host, KeyPress[] presses, long end)
    {
        (this.part, this.setup, this.host, this.presses, this.end) = (part, setup, host, presses, end);
        Serial = ReferenceSerial.Run(part, setup, host);
        Walk();
        foreach (Spell read in Reads)
            ShiftOut(read);
    }

    public ReferenceSerial Serial { get; }

    public IEnumerable<Spell> Reads => Serial.Spells.Where(spell => spell.IsRead);

    /// <summary>When each key pulse and each sixteenth starts.</summary>
    public IEnumerable<long> StepTimes => steps.Select(step => step.Start);

    /// <summary>When each key pulse ends.</summary>
    public List<long> SampleTimes { get; } = [];

    public List<long> LatchTimes => [.. latches.Skip(1).Select(latch => latch.Time)];

    /// <summary>The bits of <see cref="Wires"/> that are modelled here: the part's pins, less the touch port.</summary>
    public ulong PinMask => (ulong)part.Segments.Sum(n => 1L << (n - 1)) | ((1UL << part.Grids) - 1) << Wires.GridShift
        | Wires.Dout | 7UL << Wires.BusShift;

    private long Now =>
        (long)(ticks * 1_000_000 * part.OscillatorHz / ((Int128)TicksPerMicrosecond * (setup.OscillatorHz ?? part.OscillatorHz)))
        - setup.Phase.Picoseconds;

    public long KeysSentBy(Spell read) => Latest(latches, latch => latch.Time, read.Rises[7]).Keys;

    public Key[] HeldAt(long time) =>
        [.. presses.Where(p => p.From.Picoseconds <= time && !(p.To?.Picoseconds <= time)).Select(press => press.Key).Distinct()];

    /// <summary>Every pin from time 0 on, an entry for each instant at which one changes.</summary>
    public List<(long Time, Wires Wires)> Edges()
    {
        IEnumerable<long> instants = StepTimes.Append(0)
            .Concat(host.Select(change => change.Time.Picoseconds))
            .Concat(output.Select(change => change.Time))
            .Concat(presses.SelectMany(press => new[] { press.From.Picoseconds, press.To?.Picoseconds ?? end }));
        return Changes(instants.Where(time => time >= 0 && time < end).Distinct().Order().Select(time => (time, WiresAt(time))));
    }

    /// <summary>The bus as an analyzer would see it, with the chip's key bits on it.</summary>
    public PinChange[] Capture()
    {
        IEnumerable<long> instants = host.Select(change => change.Time.Picoseconds).Concat(output.Skip(1).Select(bit => bit.Time));
        return TrafficEdges.Settled(instants.Order().Select(time =>
            new PinChange(new SimTime(time), BusAt(time) | (setup.SeparateDout && IsReleasedAt(time) ? Pins.Dout : 0))));
    }

    public static List<(long Time, Wires Wires)> Changes(IEnumerable<(long Time, Wires Wires)> samples)
    {
        (long Time, Wires Wires)[] all = [.. samples];
        return [.. all.Where((sample, i) => i == 0 || sample.Wires != all[i - 1].Wires)];
    }

    private static T Latest<T>(IReadOnlyList<T> items, Func<T, long> timeOf, long time)
    {
        (int low, int high) = (0, items.Count);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = timeOf(items[middle]) <= time ? (middle, high) : (low, middle);
        }

        return items[low];
    }

    private void Walk()
    {
        long slot = part.IsTitan ? 528 * TicksPerMicrosecond
            : part.IsMultiplexed ? 2680 * TicksPerMicrosecond / 7 : 4000 * TicksPerMicrosecond / 9;
        (int pulses, long pulse) = part.IsMultiplexed && !part.IsTitan ? (10, 44 * TicksPerMicrosecond) : (8, slot / 8);
        int framesPerScan = part.IsMultiplexed && part.IsTitan ? 2 : 1;
        long sampled = 0;
        long scanStart = Now;
        for (int frame = 0; Now <= end; frame++)
        {
            int grids = part.GridsScanned(Latest(Serial.Registers.History, shown => shown.From, Now - 1).Mode);
            for (int grid = 1; grid <= grids; grid++)
            {
                for (int sixteenth = 0; sixteenth < 16; sixteenth++, ticks += slot / 16)
                    steps.Add(new Step(Now, grids, grid, sixteenth, 0));
            }

            for (int place = 1; place <= pulses; place++)
            {
                int scan = place + (frame % framesPerScan * pulses);
                steps.Add(new Step(Now, grids, 0, 0, scan));
                ticks += pulse;
                SampleTimes.Add(Now);
                sampled += HeldAt(Now - 1).Where(key => key.Scan == scan).Except(Waiting(scanStart))
                    .Sum(key => 1L << part.BitOf(key));
            }

            if ((frame + 1) % framesPerScan == 0)
            {
                latches.Add((Now, sampled));
                sampled = 0;
                scanStart = Now;
            }
        }
    }

    /// <summary>The keys newly pressed in this scan so far, but for those pressed first.</summary>
    private IEnumerable<Key> Waiting(long scanStart)
    {
        KeyPress[] fresh = [.. presses.Where(press => press.From.Picoseconds >= scanStart && press.From.Picoseconds < Now
            && !HeldAt(press.From.Picoseconds - 1).Contains(press.Key) && (latches[^1].Keys >> part.BitOf(press.Key) & 1) == 0)];
        return fresh.Select(press => press.Key)
            .Except(fresh.Where(press => press.From == fresh.Min(other => other.From)).Select(press => press.Key));
    }

    private void ShiftOut(Spell read)
    {
        long keys = KeysSentBy(read);
        foreach ((int bit, long fall) in read.Shifts.Index())
        {
            bool isReleased = bit >= 8 * part.KeyBytes || (keys >> bit & 1) == 1;
            long settles = fall + (isReleased ? ReleaseDelay : LowDelay);
            if (!(settles >= read.End))
                output.Add((settles, isReleased));
        }

        if (read.End is long stbRise)
            output.Add((stbRise, true));
    }

    private bool IsReleasedAt(long time) => Latest(output, change => change.Time, time).IsReleased;

    private ulong BusAt(long time)
    {
        ulong bus = Latest(host, change => change.Time.Picoseconds, time).Levels;
        return IsReleasedAt(time) || setup.SeparateDout ? bus : bus & ~Pins.Dio;
    }

    private Wires WiresAt(long time)
    {
        Step step = Latest(steps, step => step.Start, time);
        Shown shown = Latest(Serial.Registers.History, shown => shown.From, time);
        ulong high = BusAt(time) << Wires.BusShift | (IsReleasedAt(time) ? Wires.Dout : 0) | Wires.AllGrids;
        ulong unknown = 0;
        Key[] held = setup.KeysIsolated ? [] : HeldAt(time);
        if (part.Scans.Contains(step.Scan))
            high |= (ulong)JoinedTo(step.Scan, held).Sum(segment => 1L << (segment - 1));
        if (step.Grid > 0 && step.Grid <= part.Grids && shown.On != false)
        {
            foreach (int segment in part.SegmentsWith(step.GridsScanned))
            {
                bool?[] drivers = [.. JoinedTo(segment, held).Select(joined => shown.Bit(joined, step.Grid))];
                if (shown.On == true && drivers.Contains(true))
                    high |= 1UL << (segment - 1);
                else if (drivers.Any(driver => driver != false))
                    unknown |= 1UL << (segment - 1);
            }

            if (step.Sixteenth >= 1 && step.Sixteenth <= Duties[shown.Brightness ?? 7])
            {
                ulong gridPin = 1UL << (Wires.GridShift + step.Grid - 1);
                high &= ~gridPin;
                unknown |= shown.On == true ? 0 : gridPin;
            }
        }

        return new Wires(high & PinMask, unknown & PinMask);
    }

    /// <summary>The SEG pins that a current can reach through held keys and their K lines.</summary>
    private static List<int> JoinedTo(int segment, Key[] held)
    {
        List<int> joined = [segment];
        for (int i = 0; i < joined.Count && held.Length > 1; i++)
        {
            int[] lines = [.. held.Where(key => key.Scan == joined[i]).Select(key => key.Line)];
            joined.AddRange([.. held.Where(key => lines.Contains(key.Line)).Select(key => key.Scan).Except(joined)]);
        }

        return joined;
    }

    /// <summary>A sixteenth of a grid's slot, or with no grid, a place in the key window.</summary>
    private readonly record struct Step(long Start, int GridsScanned, int Grid, int Sixteenth, int Scan);
}

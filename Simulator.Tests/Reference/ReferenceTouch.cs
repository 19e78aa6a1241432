namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A finger comes to a pad, or leaves it. Pad 0 is KEY1.</summary>
internal readonly record struct Finger(long Millisecond, int Pad, bool Touches);

/// <summary>
/// The touch reference. Where the engine sets timers, this looks at every pad in every millisecond. Share no code with the engine. It
/// does share the engine's assumptions (docs/model.md): the release time, calibration at power-on and the length of a start bit.
/// Times are in microseconds unless named otherwise.
/// </summary>
/// <param name="fingers">In time order.</param>
/// <param name="isLowPower">LSC is grounded.</param>
/// <param name="speed">Of the oscillator, in percent.</param>
internal sealed class ReferenceTouch(IEnumerable<Finger> fingers, bool isLowPower, int speed = 100)
{
    private readonly Queue<Finger> coming = new(fingers);
    private readonly Pad[] pads = [.. Enumerable.Range(0, 8).Select(_ => new Pad())];
    private readonly Queue<bool> unsent = [];
    private readonly List<bool> sent = [];
    private long nextMillisecond;
    private long lastSensed;
    private long? startBitFrom;
    private long lastRise;
    private bool isClockHigh = true;
    private long now;

    /// <summary>Each whole word, with the time of its last rising clock.</summary>
    public List<(long Time, int Word)> Words { get; } = [];

    public bool Bin3 => sent.Count > 0 ? sent[^1] : startBitFrom is not long from || now >= from + 8_000_000;

    /// <summary>BIN3 to BIN0 with OMS grounded.</summary>
    public int Parallel => Array.FindIndex(pads, pad => pad.IsReported) is >= 0 and int first ? 8 - (first + 1) : 0b1111;

    public void AdvanceTo(long time)
    {
        for (; nextMillisecond * 1000 <= time; nextMillisecond++)
            Sense(nextMillisecond);
        now = time;
        if (isClockHigh && now - lastRise >= 6000)
        {
            unsent.Clear();
            sent.Clear();
        }
    }

    public void SetClock(long time, bool high)
    {
        AdvanceTo(time);
        isClockHigh = high;
        if (high)
            Rise();
        else
            Fall();
    }

    private void Fall()
    {
        if (unsent.Count == 0)
        {
            int touched = pads.Count(pad => pad.IsReported);
            IEnumerable<bool> count = Enumerable.Range(0, 4).Select(bit => (touched >> bit) % 2 == 1);
            foreach (bool bit in pads.Select(pad => !pad.IsReported).Concat(count).Concat([false, true, false, true]))
                unsent.Enqueue(bit);
            startBitFrom = null;
        }

        sent.Add(unsent.Dequeue());
    }

    private void Rise()
    {
        lastRise = now;
        if (sent.Count < 16)
            return;
        Words.Add((now, sent.Select((bit, place) => bit ? 1 << place : 0).Sum()));
        sent.Clear();
    }

    private long Scaled(long milliseconds) => milliseconds * 100 / speed;

    private void Sense(long millisecond)
    {
        while (coming.TryPeek(out Finger finger) && finger.Millisecond == millisecond)
            Move(coming.Dequeue());

        foreach (Pad pad in pads)
        {
            if (pad.KeepsAwake)
                lastSensed = millisecond;
            long steadyFor = millisecond - pad.ChangedAt;
            bool wasReported = pad.IsReported;
            if (!pad.IsHeld)
                pad.IsReported &= steadyFor < Scaled(125);
            else if (pad.IsCalibratedOut |= steadyFor >= Scaled(64_000))
                pad.IsReported = false;
            else
                pad.IsReported |= steadyFor >= pad.Response;
            if (pad.IsReported != wasReported)
                startBitFrom = millisecond * 1000;
        }
    }

    private void Move(Finger finger)
    {
        Pad pad = pads[finger.Pad];
        if (pads.Any(any => any.KeepsAwake))
            lastSensed = finger.Millisecond;
        pad.FoundChipAsleep = finger.Millisecond - lastSensed >= Scaled(8000);
        pad.Response = Scaled(pad.FoundChipAsleep ? 150 + (isLowPower ? 750 : 0) : 125);
        pad.IsHeld = finger.Touches;
        pad.ChangedAt = finger.Millisecond;
        pad.IsCalibratedOut = finger.Millisecond == 0;
    }

    private sealed class Pad
    {
        public bool IsHeld { get; set; }

        public bool IsReported { get; set; }

        public bool IsCalibratedOut { get; set; }

        public bool FoundChipAsleep { get; set; }

        public long ChangedAt { get; set; }

        public long Response { get; set; }

        public bool KeepsAwake => IsHeld && !IsCalibratedOut && (IsReported || !FoundChipAsleep);
    }
}

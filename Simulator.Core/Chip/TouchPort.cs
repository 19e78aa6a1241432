using System.Numerics;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>The TM1649's BIN pins: a 16-bit serial word clocked by BIN2, or the pad's number in parallel.</summary>
internal sealed class TouchPort(ChipModel chip) : ChipBlock(chip)
{
    private const int WordBits = TouchSheet.WordBits;
    private const long Never = long.MinValue;
    private const long LongestStartBit = 8 * SimTime.PerSecond;

    // A high level this many times the clock's usual one, or longer, is the host stopping rather than clocking.
    private const int PauseFactor = 4;

    private TimingTrack width = new(RuleId.TouchClockWidth);
    private bool clockIsHigh = true;
    private long lastEdge = Never;
    private long lastLow;
    private long shortestHigh;
    private long startBitEnds = Never;

    private int word;
    private int received;

    // Falling edges of the word under way.
    private int clocks;
    private bool wasTooFast;

    // The longest high level inside the word. The host may have begun a new read there; what follows the word tells.
    private (long Length, long Time, int Clocks) pause;

    public TimingTrack Width => width;

    /// <summary>Whole words clocked out.</summary>
    public long Reads { get; private set; }

    /// <summary>Touch words are taken from <see cref="Pins.Bin3"/> rather than from the model.</summary>
    public bool IsDataCaptured { get; set; }

    public long NextEvent { get; private set; } = long.MaxValue;

    /// <summary>BIN0 to BIN3, lowest first.</summary>
    public int Bin
    {
        get
        {
            int pads = Chip.TouchPads.Reported;
            if (Chip.Setup.TouchParallel)
                return pads == 0 ? 0b1111 : 7 - BitOperations.TrailingZeroCount(pads);
            return 0b0011 | (clockIsHigh ? 0b0100 : 0) | (Data ? 0b1000 : 0);
        }
    }

    public bool IsBin3High => (Bin & 0b1000) != 0;

    private bool IsInWord => clocks > 0 && (clocks < WordBits || !clockIsHigh);

    private bool Data => IsInWord ? (word >> (clocks - 1) & 1) != 0 : startBitEnds == Never;

    /// <summary>The pads that a word reports as touched.</summary>
    public static IEnumerable<Key> KeysIn(int word) =>
        Enumerable.Range(1, TouchSheet.Pads).Where(pad => (word >> (pad - 1) & 1) == 0).Select(Key.Pad);

    /// <summary>Whether a word's count and stop bits agree with its pads.</summary>
    public static bool IsValid(int word) => word == WordOf(~word & 0xFF);

    /// <param name="pads">Bit 0 is KEY1.</param>
    public static int WordOf(int pads) => 0xA000 | BitOperations.PopCount((uint)pads) << 8 | (~pads & 0xFF);

    public void Judge(Sampling sampling) => width.Judge(Part, sampling);

    public void OnPadsChanged(SimTime time)
    {
        startBitEnds = time.Picoseconds + LongestStartBit;
        Schedule();
    }

    public void OnClock(SimTime time, ulong levels)
    {
        bool high = (levels & Pins.Bin2) != 0;
        if (Chip.Setup.TouchParallel || high == clockIsHigh)
            return;
        long now = time.Picoseconds, lasted = lastEdge == Never ? long.MaxValue : now - lastEdge, failures = width.Failures;
        if (lasted < width.Watch)
            width.Note(lasted, new Place(time), Chip.Log);
        if (high)
            OnRise(time, lasted, IsDataCaptured ? (levels & Pins.Bin3) != 0 : Data);
        else
            OnFall(time, lasted);
        wasTooFast |= width.Failures != failures;
        clockIsHigh = high;
        lastEdge = now;
        Schedule();
    }

    public void RunTimer(SimTime time)
    {
        if (time.Picoseconds == startBitEnds)
        {
            startBitEnds = Never;
        }
        else
        {
            // The word never ended, so a stop inside one of its bytes was the host giving up and trying again.
            if (clocks < WordBits && IsStop(pause.Length) && pause.Clocks % 8 != 0)
                ReportRetry(pause.Time, pause.Length);
            clocks = 0;
            wasTooFast = false;
            pause = default;
        }

        Schedule();
    }

    private void OnFall(SimTime time, long highFor)
    {
        if (clocks == WordBits)
        {
            if (wasTooFast)
                ReportRetry(time.Picoseconds, highFor);
            else if (!IsStop(highFor) && IsStop(pause.Length))
                ReportRetry(pause.Time, pause.Length);
            clocks = 0;
            wasTooFast = false;
            pause = default;
        }
        else if (clocks > 0)
        {
            shortestHigh = Math.Min(shortestHigh, highFor);
            pause = highFor > pause.Length ? (highFor, time.Picoseconds, clocks) : pause;
        }

        if (clocks++ == 0)
        {
            word = WordOf(Chip.TouchPads.Reported);
            received = 0;
            startBitEnds = Never;
            shortestHigh = long.MaxValue;
        }
    }

    private bool IsStop(long highFor) => highFor / PauseFactor >= Math.Max(lastLow, shortestHigh);

    private void OnRise(SimTime time, long lowFor, bool bit)
    {
        lastLow = lowFor;
        received |= (bit ? 1 : 0) << (clocks - 1);
        if (clocks != WordBits)
            return;
        Reads++;
        Chip.Observer?.OnTouchWord(time, (ushort)received);
    }

    private void ReportRetry(long time, long gap)
    {
        if (gap + (SimTime.PerSecond / Chip.Sampling.RateHz ?? 0) <= TouchSheet.RestartQuiet.Picoseconds)
            Chip.Log.Add(RuleId.TouchRetry, new Place(new SimTime(time)), gap);
    }

    private void Schedule()
    {
        NextEvent = Math.Min(
            startBitEnds == Never ? long.MaxValue : startBitEnds,
            clocks > 0 && clockIsHigh ? lastEdge + TouchSheet.RestartQuiet.Picoseconds : long.MaxValue);
        Chip.Reschedule();
    }
}

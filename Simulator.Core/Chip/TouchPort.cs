using System.Numerics;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Rules;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// The TM1649's BIN pins: a 16-bit serial word clocked by BIN2, or the pad's number in parallel. Each clock goes on through
/// <see cref="TouchFraming"/> to <see cref="TouchReads"/>, which judges the host. Not modelled: a short clock being missed.
/// </summary>
internal sealed class TouchPort(ChipModel chip) : ChipBlock(chip)
{
    private const int WordBits = TouchSheet.WordBits;
    private const int AllPads = (1 << TouchSheet.Pads) - 1;
    private const int StopBits = 0xA000;
    private const int Bin0And1 = 0b0011;
    private const int Bin2 = 0b0100;
    private const int Bin3 = 0b1000;
    private const long Never = long.MinValue;
    private const long NotDue = long.MaxValue;
    private const long LongestStartBit = 8 * SimTime.PerSecond;

    // A high level this many times the clock's usual one, or longer, is the host stopping rather than clocking.
    private const int StopFactor = 4;

    private TouchFraming framing = new(chip);
    private TimingTrack width = new(RuleId.TouchClockWidth);
    private long samplePeriod;
    private bool isClockCaptured;
    private bool clockIsHigh = true;
    private long lastEdge = Never;
    private long shortestHigh = long.MaxValue;
    private long highBefore;
    private bool isQuiet = true;
    private long quietAt = NotDue;
    private long startBitEnds = NotDue;
    private int word;

    // Falling edges of the word under way.
    private int clocks;

    public TimingTrack Width => width;

    public TouchReads Words { get; private set; } = new(chip);

    /// <summary>Whole words clocked out.</summary>
    public long Reads => Words.Count;

    /// <summary>Touch words are taken from <see cref="Pins.Bin3"/> rather than from the model.</summary>
    public bool IsDataCaptured { get; set; }

    public long NextEvent => Math.Min(startBitEnds, quietAt);

    /// <summary>BIN0 to BIN3, lowest first.</summary>
    public int Bin
    {
        get
        {
            int pads = Chip.TouchPads.Reported;
            if (!Chip.Setup.TouchParallel)
                return Bin0And1 | (clockIsHigh ? Bin2 : 0) | (Data ? Bin3 : 0);
            return pads == 0 ? Bin0And1 | Bin2 | Bin3 : TouchSheet.Pads - 1 - BitOperations.TrailingZeroCount(pads);
        }
    }

    public bool IsBin3High => (Bin & Bin3) != 0;

    private bool IsInWord => clocks > 0 && (clocks < WordBits || !clockIsHigh);

    private bool Data => IsInWord ? (word >> (clocks - 1) & 1) != 0 : startBitEnds == NotDue;

    /// <summary>The pads that a word reports as touched.</summary>
    public static IEnumerable<Key> KeysIn(int word) =>
        Enumerable.Range(1, TouchSheet.Pads).Where(pad => (word >> (pad - 1) & 1) == 0).Select(Key.Pad);

    /// <summary>The same, with bit 0 for KEY1.</summary>
    public static int PadsIn(int word) => ~word & AllPads;

    /// <summary>Whether a word's count and stop bits agree with its pads.</summary>
    public static bool IsValid(int word) => word == WordOf(PadsIn(word));

    /// <param name="pads">Bit 0 is KEY1.</param>
    public static int WordOf(int pads) => StopBits | BitOperations.PopCount((uint)pads) << TouchSheet.Pads | (~pads & AllPads);

    public void Judge(Sampling sampling)
    {
        width.Judge(Part, sampling);
        samplePeriod = sampling.RateHz is long rate ? (SimTime.PerSecond + rate - 1) / rate : 0;
    }

    /// <summary>A capture of BIN2 starts here, and may do so inside a word unless the chip starts here too.</summary>
    public void BeginCapture(PinChange first, bool isPowerOn)
    {
        Words.StartOver();
        isClockCaptured = true;
        clocks = 0;
        lastEdge = Never;
        clockIsHigh = (first.Levels & Pins.Bin2) != 0;
        isQuiet = isPowerOn;
        if (!isPowerOn)
            framing.StartSearching();
        AwaitQuiet(first.Time);
    }

    public void EndCapture()
    {
        if (!isClockCaptured)
            return;
        framing.OnCaptureEnd();
        Words.OnCaptureEnd(isAtRest: clockIsHigh && lastEdge != Never && IsStop(Chip.Now.Picoseconds - lastEdge, lowFor: 0));
        clocks = 0;
        isClockCaptured = false;
    }

    public void OnPadsChanged(SimTime time)
    {
        startBitEnds = time.Picoseconds + LongestStartBit;
        Chip.Reschedule();
    }

    public void OnClock(SimTime time, ulong levels)
    {
        bool high = (levels & Pins.Bin2) != 0;
        if (Chip.Setup.TouchParallel || high == clockIsHigh)
            return;
        long lasted = lastEdge == Never ? long.MaxValue : time.Picoseconds - lastEdge;
        if (lasted < width.Watch)
            width.Note(lasted, new Place(time), Chip.Log);
        if (!high)
            OnFall(lasted);
        else if (clocks > 0)
            OnRise(time, lasted, (levels & Pins.Bin3) != 0);
        clockIsHigh = high;
        lastEdge = time.Picoseconds;
        AwaitQuiet(time);
    }

    public void RunTimer(SimTime time)
    {
        if (time.Picoseconds == startBitEnds)
        {
            startBitEnds = NotDue;
            return;
        }

        quietAt = NotDue;
        isQuiet = true;
        clocks = 0;
        framing.OnQuiet();
    }

    protected override void Unshare()
    {
        framing = Copy(framing, Chip);
        Words = Copy(Words, Chip);
    }

    private void OnFall(long highFor)
    {
        highBefore = highFor;
        shortestHigh = Math.Min(shortestHigh, highFor);
        clocks = (clocks % WordBits) + 1;
        if (clocks > 1)
            return;
        word = WordOf(Chip.TouchPads.Reported);
        startBitEnds = NotDue;
    }

    private void OnRise(SimTime time, long lowFor, bool capturedBit)
    {
        var fell = new SimTime(lastEdge);
        framing.Add(new TouchClock(fell, time)
        {
            HighBefore = highBefore,
            FollowsQuiet = isQuiet,
            FollowsStop = isQuiet || (highBefore != long.MaxValue && IsStop(highBefore, lowFor)),
            IsUndersampled = Math.Min(highBefore, lowFor) < samplePeriod + (samplePeriod / 2),
            Bit = IsDataCaptured ? capturedBit : (word >> (clocks - 1) & 1) != 0,
            ModelledWord = word,
            Pads = IsDataCaptured && Chip.Contacts.HasPads ? Chip.TouchPads.Bounds.At(time) : default,
        });
        isQuiet = false;

        // The framing may just have found the word's start somewhere else.
        if (!framing.IsSearching)
            clocks = Words.Unfinished.Count;
    }

    private bool IsStop(long highFor, long lowFor) => highFor / StopFactor >= Math.Max(lowFor, shortestHigh);

    // A sampled pause counts as quiet if it may have been: a retry must be proven.
    private void AwaitQuiet(SimTime from)
    {
        long quiet = TouchSheet.RestartQuiet.Picoseconds - Math.Max(0, samplePeriod - 1);
        quietAt = clockIsHigh ? from.Picoseconds + Math.Max(1, quiet) : NotDue;
        Chip.Reschedule();
    }
}

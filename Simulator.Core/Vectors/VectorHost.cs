using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>The microcontroller and the finger that a vector describes. Each call starts at the chip's present time.</summary>
internal sealed class VectorHost(ChipModel chip) : IAnsweringPins
{
    // Once a line has clocked this many, its command is whole and any read has begun, so all its other bits are alike.
    private const int BitsBeforeRun = 9;

    private readonly HashSet<Key> held = [];
    private PinChange[] run = [];
    private SimTime stbRose;

    public ChipModel Chip => chip;

    public SimTime Now => chip.Now;

    /// <summary>A capture that is being played, and must end before the next step.</summary>
    public Replay? Replay { get; set; }

    /// <summary>Has the pins throughout, if there is any.</summary>
    public FirmwareSource? Firmware { get; init; }

    public bool HasPressed { get; set; }

    /// <summary>Told what the host itself sampled, which a badly timed read makes differ from what the chip sent.</summary>
    public IHostListener? Listener { get; set; }

    /// <summary>How key bits that are given, rather than asked of the model, are judged.</summary>
    public KeySource GivenKeys => HasPressed && chip.Sampling.HasTiming ? KeySource.CapturedWithPresses : KeySource.Captured;

    private bool IsSelected => chip.Port.IsInTransaction;

    public void Begin()
    {
        chip.KeySource = KeySource.Modelled;
        chip.Apply(new PinChange(SimTime.Zero, Pins.Idle));
    }

    public void WaitUntil(SimTime time)
    {
        if (time < chip.Now)
            throw new InputException($"{time} has passed: the lines above take until {chip.Now}. Give a later time.");
        if (time > SimTime.Limit)
            throw new InputException("the vector runs past the limit of 50 days. Shorten its waits.");
        Firmware?.RunUntil(time);
        chip.AdvanceTo(time);
    }

    public void SetKey(Key key, bool closed)
    {
        if (!(closed ? held.Add(key) : held.Remove(key)))
            throw new InputException($"{key} is {(closed ? "already" : "not")} held. Check the key's name.");
        HasPressed |= !key.IsPad;
        chip.Contacts.Set(key, chip.Now, closed);
        chip.AdvanceTo(chip.Now);
    }

    public void ReleaseAll()
    {
        foreach (Key key in held.ToArray())
            SetKey(key, closed: false);
    }

    public void Set(ulong pins, ulong levels)
    {
        bool deselects = IsSelected && (levels & Pins.Stb) != 0;
        chip.Drive(chip.Now, pins, LineDrive.Of(levels));
        if (deselects)
            Resume();
    }

    public bool SampleKeyLine() => chip.Sample(chip.Now);

    public bool SampleTouchData() => chip.TouchPort.IsBin3High;

    public void Send(HostTiming timing, byte[] bytes, string bits)
    {
        Select(timing);
        Write(timing, bytes, bits, timing.ClkHigh);
        Deselect(timing, chip.Now);
    }

    /// <summary>Clocks bits out without touching STB, and stays for the last one's high time.</summary>
    public void Clock(HostTiming timing, byte[] bytes, string bits)
    {
        SimTime lead = SimTime.Max(SimTime.Zero, (timing.Setup ?? timing.ClkLow) - timing.ClkLow);
        Write(timing, bytes, bits, lead);
        this.Wait(HighTime(timing));
    }

    public void Read(HostTiming timing, int count, DioDrive drive)
    {
        var keys = new byte[count];
        Select(timing);
        SimTime lastRise = this.ReadKeyBytes(timing, keys, drive);
        Deselect(timing, lastRise);
        Listener?.OnKeysRead(keys);
    }

    public void ReadTouch(HostTiming timing, int clocks)
    {
        Listener?.OnTouchRead(null);
        int word = this.ReadTouchBits(timing, clocks);
        if (clocks == TouchSheet.WordBits)
            Listener?.OnTouchRead(word);
    }

    /// <summary>A touch read as an analyzer would have seen it, with this word on BIN3 in place of the model's.</summary>
    public void ShowTouchWord(HostTiming timing, int word)
    {
        chip.TouchPort.IsDataCaptured = true;
        for (int bit = 0; bit < TouchSheet.WordBits; bit++)
        {
            this.SetPinAt(chip.Now + timing.TouchClock, Pins.Bin2, false);
            this.SetPin(Pins.Bin3, (word >> bit & 1) != 0);
            this.SetPinAt(chip.Now + timing.TouchClock, Pins.Bin2, true);
        }

        this.SetPin(Pins.Bin3, false);
        chip.TouchPort.IsDataCaptured = false;
    }

    /// <summary>Starts afresh after a transaction, or after a capture has had the pins.</summary>
    public void Resume()
    {
        stbRose = chip.Now;
        if (!IsSelected)
            chip.KeySource = KeySource.Modelled;
    }

    // CLK stays high for longer straight after a read command.
    private SimTime HighTime(HostTiming timing) =>
        chip.Port.IsReading && chip.KeySource == KeySource.Modelled ? timing.ReadWait : timing.ClkHigh;

    private void Select(HostTiming timing)
    {
        if (IsSelected)
            throw new InputException("STB is already low. Add 'stb 1' above, or go on with the open transaction using 'bytes'.");
        this.SetPinAt(SimTime.Max(chip.Now, stbRose + timing.StbHigh), Pins.Stb, false);
    }

    private void Deselect(HostTiming timing, SimTime lastRise)
    {
        this.SetPinAt(SimTime.Max(chip.Now, lastRise + timing.ClkToStb), Pins.Stb, true);
        this.Wait(timing.StbHigh);
    }

    // Ends on the last rising edge.
    private void Write(HostTiming timing, byte[] bytes, string bits, SimTime lead)
    {
        int inBytes = 8 * bytes.Length;
        for (int i = 0; i < inBytes; i++)
        {
            if (i == BitsBeforeRun && TryWriteRun(timing, bytes))
                break;
            WriteOne(Host.BitAt(bytes, i), isFirst: i == 0);
        }

        for (int i = 0; i < bits.Length; i++)
            WriteOne(bits[i] == '1', isFirst: inBytes + i == 0);

        void WriteOne(bool high, bool isFirst)
        {
            if (chip.Port.IsReading)
                ShowKeyBit(timing, high, isFirst ? SimTime.Zero : HighTime(timing));
            else
                this.WriteBit(timing, high, isFirst ? lead : timing.ClkHigh);
        }
    }

    // The fast twin of the loop above: the same edges, given to the chip's hot loop all together.
    private bool TryWriteRun(HostTiming timing, byte[] bytes)
    {
        const int MostChangesInBit = 3;
        int bits = 8 * bytes.Length;
        long period = (timing.ClkLow + timing.ClkHigh).Picoseconds;
        if (timing.Setup is not null || chip.Lines is not null || (double)period * (bits + 1) > (SimTime.Limit - chip.Now).Picoseconds)
            return false;
        if (run.Length < MostChangesInBit * bits)
            run = new PinChange[2 * MostChangesInBit * bits];

        ulong line = chip.Port.IsReading ? chip.KeyRead.KeyLine : Pins.Dio;
        ulong one = chip.Port.IsReading ? line : Pins.For(DioDrive.High);
        ulong levels = chip.Port.Levels;
        SimTime time = chip.Now;
        int count = 0;
        for (int bit = BitsBeforeRun; bit < bits; bit++)
        {
            time += timing.ClkHigh;
            ulong fallen = levels & ~Pins.Clk;
            levels = (fallen & ~(line | Pins.DioDrivenHigh)) | (Host.BitAt(bytes, bit) ? one : 0);
            run[count++] = new PinChange(time, fallen);
            run[count] = new PinChange(time, levels);
            count += levels == fallen ? 0 : 1;
            time += timing.ClkLow;
            levels |= Pins.Clk;
            run[count++] = new PinChange(time, levels);
        }

        chip.Apply(run.AsSpan(0, count));
        return true;
    }

    // As an analyzer would have seen it: nobody is known to drive the line.
    private void ShowKeyBit(HostTiming timing, bool high, SimTime lead)
    {
        this.SetPinAt(chip.Now + lead, Pins.Clk, false);
        chip.KeySource = GivenKeys;
        ulong line = chip.Setup.SeparateDout ? Pins.Dout : Pins.Dio;
        Set(line | Pins.DioDrivenHigh, high ? line : 0);
        this.SetPinAt(chip.Now + timing.ClkLow, Pins.Clk, true);
    }
}

/// <summary>Hears what a vector's host reads.</summary>
internal interface IHostListener
{
    void OnKeysRead(byte[] bytes);

    /// <summary>Null as a read begins.</summary>
    void OnTouchRead(int? word);
}

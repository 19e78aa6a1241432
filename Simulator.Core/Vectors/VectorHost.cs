using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Vectors;

/// <summary>The microcontroller and the finger that a vector describes. Each call starts at the chip's present time.</summary>
internal sealed class VectorHost(ChipModel chip)
{
    private readonly HashSet<Key> held = [];
    private SimTime stbRose;

    // The clocks since STB fell, up to the eighth, and the command that they carried.
    private int commandBits;
    private int command;

    public ChipModel Chip => chip;

    /// <summary>A capture that is being played, and must end before the next step.</summary>
    public CaptureReplay? Replay { get; set; }

    public bool HasPressed { get; set; }

    /// <summary>Told what the host itself sampled, which a badly timed read makes differ from what the chip sent.</summary>
    public IHostListener? Listener { get; set; }

    /// <summary>How key bits that are given, rather than asked of the model, are judged.</summary>
    public KeySource GivenKeys => HasPressed && chip.Sampling.HasTiming ? KeySource.CapturedWithPresses : KeySource.Captured;

    private bool IsSelected => (chip.Port.Levels & Pins.Stb) == 0;

    private bool IsInKeyBits => IsSelected && commandBits == 8 && CommandByte.IsKeyRead(command);

    public void Begin()
    {
        chip.KeySource = KeySource.Modelled;
        chip.Apply(new PinChange(SimTime.Zero, Pins.Stb | Pins.Clk | Pins.Dio | Pins.Bin2));
    }

    public void Wait(SimTime time) => WaitUntil(chip.Now + time);

    public void WaitUntil(SimTime time)
    {
        if (time < chip.Now)
            throw new InputException($"{time} has passed: the lines above take until {chip.Now}. Give a later time.");
        if (time > SimTime.Limit)
            throw new InputException("the vector runs past the limit of 50 days. Shorten its waits.");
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

    public void Set(ulong pin, bool high)
    {
        if (((chip.Port.Levels & pin) != 0) == high)
            return;
        if (pin == Pins.Clk && high && IsSelected && commandBits < 8)
            command |= ((chip.Port.Levels & Pins.Dio) != 0 ? 1 : 0) << commandBits++;
        Apply(pin, high ? pin : 0);
        if (pin == Pins.Stb && high)
            (stbRose, commandBits, command, chip.KeySource) = (chip.Now, 0, 0, KeySource.Modelled);
    }

    public void SetDio(DioDrive drive) => Apply(Pins.Dio | Pins.DioDrivenHigh, Pins.For(drive));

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
        Wait(IsInKeyBits && chip.KeySource == KeySource.Modelled ? timing.ReadWait : timing.ClkHigh);
    }

    public void Read(HostTiming timing, int count, bool isDriving)
    {
        Select(timing);
        Write(timing, [CommandByte.ReadKeys], "", timing.ClkHigh);
        var keys = new byte[count];
        SimTime rose = chip.Now, sample = timing.Sample ?? timing.ClkLow;
        for (int bit = 0; bit < 8 * count; bit++)
        {
            WaitUntil(rose + (bit == 0 ? timing.ReadWait : timing.ClkHigh));
            SetDio(isDriving ? DioDrive.High : DioDrive.Released);
            Set(Pins.Clk, false);
            SimTime sampleAt = chip.Now + sample;
            rose = chip.Now + timing.ClkLow;
            if (sampleAt >= rose)
                Rise(rose);
            WaitUntil(sampleAt);
            keys[bit / 8] |= (byte)(chip.KeyRead.Sample(sampleAt) ? 1 << (bit % 8) : 0);
            if (sampleAt < rose)
                Rise(rose);
        }

        Deselect(timing, rose);
        Listener?.OnKeysRead(keys);
    }

    public void ReadTouch(HostTiming timing, int clocks)
    {
        int word = 0;
        Listener?.OnTouchRead(null);
        for (int bit = 0; bit < clocks; bit++)
        {
            Wait(timing.TouchClock);
            Set(Pins.Bin2, false);
            Wait(timing.TouchClock);
            word = word >> 1 | (chip.TouchPort.Bin & 0b1000) << 12;
            Set(Pins.Bin2, true);
        }

        if (clocks == TouchSheet.WordBits)
            Listener?.OnTouchRead(word);
    }

    /// <summary>Takes the pins back from a capture.</summary>
    public void Resume()
    {
        (stbRose, commandBits, command) = (chip.Now, IsSelected ? 8 : 0, 0);
        chip.KeySource = IsSelected ? chip.KeySource : KeySource.Modelled;
    }

    private void Apply(ulong pins, ulong levels) => chip.Apply(new PinChange(chip.Now, (chip.Port.Levels & ~pins) | levels));

    private void Rise(SimTime time)
    {
        WaitUntil(time);
        Set(Pins.Clk, true);
    }

    private void Select(HostTiming timing)
    {
        if (IsSelected)
            throw new InputException("STB is already low. Add 'stb 1' above, or go on with the open transaction using 'bytes'.");
        WaitUntil(SimTime.Max(chip.Now, stbRose + timing.StbHigh));
        Set(Pins.Stb, false);
    }

    private void Deselect(HostTiming timing, SimTime lastRise)
    {
        WaitUntil(SimTime.Max(chip.Now, lastRise + timing.ClkToStb));
        Set(Pins.Stb, true);
        Wait(timing.StbHigh);
    }

    // Ends on the last rising edge.
    private void Write(HostTiming timing, byte[] bytes, string bits, SimTime lead)
    {
        int inBytes = 8 * bytes.Length;
        for (int i = 0; i < inBytes + bits.Length; i++)
        {
            bool high = i < inBytes ? (bytes[i / 8] >> (i % 8) & 1) != 0 : bits[i - inBytes] == '1';
            if (IsInKeyBits)
                ShowKeyBit(timing, high, i == 0 ? SimTime.Zero : chip.KeySource == KeySource.Modelled ? timing.ReadWait : timing.ClkHigh);
            else
                WriteBit(timing, high, i == 0 ? lead : timing.ClkHigh);
        }
    }

    private void WriteBit(HostTiming timing, bool high, SimTime lead)
    {
        SimTime fall = chip.Now + lead, rise = fall + timing.ClkLow, change = rise - (timing.Setup ?? timing.ClkLow);
        if (change >= fall)
            Fall(fall);
        WaitUntil(change);
        SetDio(high ? DioDrive.High : DioDrive.Low);
        if (change < fall)
            Fall(fall);
        Rise(rise);
    }

    // As an analyzer would have seen it: nobody is known to drive the line.
    private void ShowKeyBit(HostTiming timing, bool high, SimTime lead)
    {
        Fall(chip.Now + lead);
        chip.KeySource = GivenKeys;
        ulong line = chip.Setup.SeparateDout ? Pins.Dout : Pins.Dio;
        Apply(line | Pins.DioDrivenHigh, high ? line : 0);
        Rise(chip.Now + timing.ClkLow);
    }

    private void Fall(SimTime time)
    {
        WaitUntil(time);
        Set(Pins.Clk, false);
    }
}

/// <summary>Hears what a vector's host reads.</summary>
internal interface IHostListener
{
    void OnKeysRead(byte[] bytes);

    /// <summary>Null as a read begins.</summary>
    void OnTouchRead(int? word);
}

namespace Htm16xx.Sim.Protocols.ThreeWire;

/// <summary>Turns bytes into edges, as a microcontroller would. Each call starts at the pins' present time.</summary>
internal static class Host
{
    private const int BitsPerByte = 8;

    public static void Wait(this IHostPins pins, SimTime time) => pins.WaitUntil(pins.Now + time);

    public static void SetPin(this IHostPins pins, ulong pin, bool high) => pins.Set(pin, high ? pin : 0);

    public static void SetPinAt(this IHostPins pins, SimTime time, ulong pin, bool high)
    {
        pins.WaitUntil(time);
        pins.SetPin(pin, high);
    }

    public static void DriveDio(this IHostPins pins, DioDrive drive) => pins.Set(Pins.HostDio, Pins.For(drive));

    /// <summary>The bits of a byte in the order that they are sent: lowest first.</summary>
    public static bool BitAt(ReadOnlySpan<byte> bytes, int index) => (bytes[index / BitsPerByte] >> (index % BitsPerByte) & 1) != 0;

    /// <summary>Clocks bytes out, and stops at the last rising edge.</summary>
    public static void WriteBytes(this IHostPins pins, HostTiming timing, params ReadOnlySpan<byte> bytes)
    {
        for (int index = 0; index < BitsPerByte * bytes.Length; index++)
            pins.WriteBit(timing, BitAt(bytes, index), timing.ClkHigh);
    }

    /// <summary>Lowers CLK after the lead, and stops as it rises again. A long setup time moves DIO before CLK falls.</summary>
    public static void WriteBit(this IHostPins pins, HostTiming timing, bool high, SimTime lead) =>
        pins.WriteBit(timing, high ? DioDrive.High : DioDrive.Low, lead);

    /// <inheritdoc cref="WriteBit(IHostPins, HostTiming, bool, SimTime)"/>
    public static void WriteBit(this IHostPins pins, HostTiming timing, DioDrive drive, SimTime lead)
    {
        SimTime fall = pins.Now + lead;
        SimTime rise = fall + timing.ClkLow;
        SimTime change = rise - (timing.Setup ?? timing.ClkLow);
        if (change >= fall)
            pins.SetPinAt(fall, Pins.Clk, false);
        pins.WaitUntil(change);
        pins.DriveDio(drive);
        if (change < fall)
            pins.SetPinAt(fall, Pins.Clk, false);
        pins.SetPinAt(rise, Pins.Clk, true);
    }

    /// <summary>Sends the read command and clocks key bytes in. Returns the time of the last rising edge.</summary>
    /// <param name="pins">The pins, with STB low.</param>
    /// <param name="timing">The intervals.</param>
    /// <param name="keys">Cleared; takes what the host sampled.</param>
    /// <param name="drive">What the host does with DIO meanwhile. A working one releases it.</param>
    public static SimTime ReadKeyBytes(this IAnsweringPins pins, HostTiming timing, Span<byte> keys, DioDrive drive)
    {
        pins.WriteBytes(timing, ThreeWireCommands.ReadKeys);
        SimTime rise = pins.Now;
        if (timing.Release is SimTime release)
        {
            pins.Wait(release);
            pins.DriveDio(drive);
        }

        for (int index = 0; index < BitsPerByte * keys.Length; index++)
        {
            pins.WaitUntil(rise + (index == 0 ? timing.ReadWait : timing.ClkHigh));
            pins.DriveDio(drive);
            pins.SetPin(Pins.Clk, false);
            rise = pins.Now + timing.ClkLow;
            if (pins.SampleAround(rise, pins.Now + (timing.Sample ?? timing.ClkLow)))
                keys[index / BitsPerByte] |= (byte)(1 << (index % BitsPerByte));
        }

        return rise;
    }

    /// <summary>Pulses the touch clock, and returns the first 16 bits read, the first lowest.</summary>
    public static ushort ReadTouchBits(this IAnsweringPins pins, HostTiming timing, int clocks)
    {
        const int BitsKept = 16;
        int word = 0;
        for (int index = 0; index < clocks; index++)
        {
            pins.SetPinAt(pins.Now + timing.TouchClock, Pins.Bin2, false);
            pins.Wait(timing.TouchClock);
            if (index < BitsKept && pins.SampleTouchData())
                word |= 1 << index;
            pins.SetPin(Pins.Bin2, true);
        }

        return (ushort)word;
    }

    /// <summary>Raises CLK and reads the line, in the order of their times.</summary>
    public static bool SampleAround(this IAnsweringPins pins, SimTime rise, SimTime sample)
    {
        if (sample >= rise)
            pins.SetPinAt(rise, Pins.Clk, true);
        pins.WaitUntil(sample);
        bool high = pins.SampleKeyLine();
        if (sample < rise)
            pins.SetPinAt(rise, Pins.Clk, true);
        return high;
    }
}

using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Protocols.TwoWire;

/// <summary>Turns bytes into two-wire edges, as a microcontroller with an open-drain DIO would. Every call ends with CLK high.</summary>
/// <param name="Pins">What it drives.</param>
/// <param name="Format">How bytes are sent.</param>
/// <param name="Timing">The intervals. Those on both sides of a START and a STOP are CLK's high time.</param>
internal readonly record struct TwoWireHost(IHostPins Pins, TwoWireFormat Format, HostTiming Timing)
{
    private const ulong Clk = Protocols.Pins.Clk;

    /// <summary>100 kHz, which suits every part and every key read.</summary>
    public static HostTiming UsualTiming { get; } = new() { ClkLow = SimTime.FromMicroseconds(5), ClkHigh = SimTime.FromMicroseconds(5) };

    /// <param name="isIdle">Whether both lines are high. If not, a clock gets them there.</param>
    public void Start(bool isIdle = true)
    {
        if (!isIdle)
            Clock(DioDrive.Released);
        Pins.Wait(Timing.ClkHigh);
        Pins.DriveDio(DioDrive.Low);
    }

    public void Stop()
    {
        Clock(DioDrive.Low);
        Pins.Wait(Timing.ClkHigh);
        Pins.DriveDio(DioDrive.Released);
    }

    /// <param name="value">The byte.</param>
    /// <param name="inAck">What is done with DIO for the ACK. A host releases it; low stands in for a chip that is not there.</param>
    public void WriteByte(byte value, DioDrive inAck = DioDrive.Released)
    {
        int bits = Format.InLineOrder(value);
        for (int bit = 0; bit < TwoWireFormat.BitsPerByte; bit++)
            WriteBit((bits >> bit & 1) != 0);
        if (Format.IsAcknowledged)
            Listen(inAck);
    }

    public void WriteBit(bool isHigh) => Clock(isHigh ? DioDrive.Released : DioDrive.Low);

    /// <summary>Clocks a byte in from pins that have a chip behind them, and gives its ninth clock.</summary>
    /// <param name="drive">What the host does with DIO meanwhile. A working one releases it.</param>
    public byte ReadByte(DioDrive drive = DioDrive.Released)
    {
        int bits = 0;
        for (int bit = 0; bit < TwoWireFormat.BitsPerByte; bit++)
        {
            LowerClock(drive);
            bool isHigh = ((IAnsweringPins)Pins).SampleAround(Pins.Now + Timing.ClkLow, Pins.Now + (Timing.Sample ?? Timing.ClkLow));
            bits |= (isHigh ? 1 : 0) << bit;
        }

        if (Format.IsAcknowledged)
            Listen(DioDrive.Released);
        return Format.InLineOrder((byte)bits);
    }

    private void Clock(DioDrive drive) => Pins.WriteBit(Timing, drive, Timing.ClkHigh);

    private void Listen(DioDrive drive)
    {
        LowerClock(drive);
        Pins.SetPinAt(Pins.Now + Timing.ClkLow, Clk, true);
    }

    private void LowerClock(DioDrive drive)
    {
        Pins.SetPinAt(Pins.Now + Timing.ClkHigh, Clk, false);
        Pins.DriveDio(drive);
    }
}

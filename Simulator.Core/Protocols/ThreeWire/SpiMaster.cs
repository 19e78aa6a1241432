namespace Htm16xx.Sim.Protocols.ThreeWire;

/// <summary>An SPI peripheral: it moves CLK and DIO as its settings say, whether or not they suit the chip.</summary>
/// <param name="Mode">From 0 to 3: CPOL in bit 1, CPHA in bit 0.</param>
/// <param name="IsHighestBitFirst">Its bit order.</param>
/// <param name="RateHz">Its clock.</param>
internal sealed record SpiMaster(int Mode, bool IsHighestBitFirst, long RateHz)
{
    public const int LastMode = 3;
    public const long FastestRateHz = 100_000_000;

    private const int BitsPerByte = 8;
    private const int Cpol = 2;
    private const int Cpha = 1;

    // MOSI follows the edge that shifts it, so a chip that samples on that edge gets the bit before. It is under any half period.
    private static readonly SimTime OutputDelay = SimTime.FromNanoseconds(4);

    public bool IdlesHigh => (Mode & Cpol) != 0;

    public SimTime ByteTime => HalfPeriod * (2 * BitsPerByte);

    // Rounded up, so that the clock is never faster than was asked.
    private SimTime HalfPeriod => new((SimTime.PerSecond + (2 * RateHz) - 1) / (2 * RateHz));

    /// <summary>Clocks one byte and returns what was read. It stops at its last edge, so a byte that follows at once has no gap.</summary>
    /// <param name="pins">The pins, with CLK at its idle level.</param>
    /// <param name="sent">Null lets go of DIO.</param>
    public byte Exchange(IAnsweringPins pins, byte? sent)
    {
        bool samplesOnTrailingEdge = (Mode & Cpha) != 0;
        SimTime half = HalfPeriod;
        int received = 0;
        for (int index = 0; index < BitsPerByte; index++)
        {
            int mask = 1 << (IsHighestBitFirst ? BitsPerByte - 1 - index : index);
            if (samplesOnTrailingEdge)
                pins.SetPinAt(pins.Now + half, Pins.Clk, !IdlesHigh);
            SimTime sample = pins.Now + half;
            pins.Wait(OutputDelay);
            pins.DriveDio(DriveFor(sent, mask));
            pins.WaitUntil(sample);
            received |= pins.SampleKeyLine() ? mask : 0;
            if (!samplesOnTrailingEdge)
            {
                pins.SetPin(Pins.Clk, !IdlesHigh);
                pins.Wait(half);
            }

            pins.SetPin(Pins.Clk, IdlesHigh);
        }

        return (byte)received;
    }

    private static DioDrive DriveFor(byte? sent, int mask) => (sent & mask) switch
    {
        null => DioDrive.Released,
        0 => DioDrive.Low,
        _ => DioDrive.High,
    };
}

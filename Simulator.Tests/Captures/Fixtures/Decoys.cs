namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>Other traffic that shares an analyzer with the bus. Each call gives new probes that last the whole recording.</summary>
internal sealed class Decoys(Random random, long samples)
{
    private long Step => Math.Max(1, samples / random.Next(2000, 8000));

    /// <summary>Thirteen probes: SPI, I2C, a UART, PWM, two clocks, a button and an unused input.</summary>
    public Probe[] All() => [.. Spi(), .. I2c(), Uart(), Pwm(), Clock(Step), Clock(16 * Step), Button(), Probes(1, _ => { })[0]];

    public Probe Clock(long halfPeriod) =>
        new("other", false, [.. Enumerable.Range(1, (int)((samples - 1) / halfPeriod)).Select(i => i * halfPeriod)]);

    /// <summary>CS, SCK, MOSI and MISO, highest bit first: a flash memory, a sensor's registers or a stream of random bytes.</summary>
    public Probe[] Spi()
    {
        int device = random.Next(3);
        bool idlesHigh = random.Next(2) == 0;
        return Probes(4, set =>
        {
            byte[] bytes = device switch
            {
                0 => random.GetItems<byte[]>([[0x06], [0x05, 0], [0x9F, 0, 0, 0], [0x03, .. Bytes(11)], [0x02, .. Bytes(7)]], 1)[0],
                1 => [(byte)(random.Next(0x1D, 0x3A) | (random.Next(2) << 7)), .. Bytes(1)],
                _ => Bytes(random.Next(1, 5)),
            };
            set(1, idlesHigh, 1);
            set(0, false, 1);
            for (int bit = 0; bit < 8 * bytes.Length; bit++)
            {
                set(1, false, 0);
                set(3, random.Next(2) == 0, 0);
                set(2, ((bytes[bit / 8] << (bit % 8)) & 0x80) != 0, 1);
                set(1, true, 1);
            }

            set(1, idlesHigh, 1);
            set(0, true, random.Next(2, 60));
        });
    }

    private byte[] Bytes(int count) => [.. Enumerable.Range(0, count).Select(_ => (byte)random.Next(256))];

    private Probe[] I2c() => Probes(2, set =>
    {
        set(1, false, 1);
        foreach (byte value in (byte[])[0xD0, .. Bytes(random.Next(1, 4))])
        {
            for (int bit = 0; bit < 9; bit++)
            {
                set(0, false, 1);
                set(1, ((value << bit) & 0x80) != 0, 1);
                set(0, true, 2);
            }
        }

        set(1, true, random.Next(4, 200));
    });

    private Probe Uart() => Probes(1, set =>
    {
        int frame = (random.Next(0x20, 0x7F) << 1) | 0x200;
        for (int bit = 0; bit < 10; bit++)
            set(0, ((frame >> bit) & 1) != 0, bit < 9 ? 8 : random.Next(8, 100));
    })[0];

    private Probe Pwm()
    {
        int period = random.Next(16, 200), low = random.Next(1, period);
        return Probes(1, set =>
        {
            set(0, false, low);
            set(0, true, period - low);
        })[0];
    }

    private Probe Button() => Probes(1, set => set(0, random.Next(2) == 0, random.Next(20, 2000)))[0];

    // Repeats a burst, which sets a probe to a level and then waits some steps.
    private Probe[] Probes(int count, Action<Action<int, bool, int>> burst)
    {
        var edges = Enumerable.Range(0, count).Select(_ => new List<long>()).ToArray();
        long step = Step;
        for (long now = 1 + random.NextInt64(20 * step); now < samples; now += step)
        {
            burst((probe, high, steps) =>
            {
                if (high != (edges[probe].Count % 2 == 0) && now < samples)
                    edges[probe].Add(now);
                now += steps * step;
            });
        }

        return [.. edges.Select(list => new Probe("other", true, [.. list]))];
    }
}

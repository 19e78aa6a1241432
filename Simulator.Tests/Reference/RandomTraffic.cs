namespace Htm16xx.Sim.Tests.Reference;

/// <summary>Seeded bus traffic from a host whose habits change with every transaction. Times are in picoseconds.</summary>
internal sealed class RandomTraffic(ReferencePart part, Random random)
{
    private const long Ns = 1000;
    private readonly Dictionary<string, long> limits = part.Limits();
    private readonly List<(long Time, ulong Pin, bool High)> edges = [];
    private long now;
    private long lastRise;
    private bool clk = true;
    private bool isHasty;

    /// <summary>Breaks every bus rule now and then. Otherwise the traffic earns no error.</summary>
    public bool IsIllegal { get; init; }

    /// <summary>The host lets go of DIO in a read. Otherwise DIO carries made-up key bytes.</summary>
    public bool LeavesKeyBitsToChip { get; init; }

    /// <summary>The longest idle time between transactions.</summary>
    public long LongestPause { get; init; } = 5000 * Ns;

    public static long Between(Random random, long least, long most) => random.NextInt64(least, most + 1);

    /// <summary>What an analyzer records: each change moves to the next sample, whose time is rounded to the picosecond.</summary>
    public static PinChange[] Sampled(IEnumerable<PinChange> changes, long rateHz) => Settled(changes.Select(change =>
    {
        decimal sample = Math.Ceiling(change.Time.Picoseconds * (decimal)rateHz / 1e12m);
        return change with { Time = new SimTime((long)Math.Round(sample * 1e12m / rateHz)) };
    }));

    /// <summary>One change an instant, and none that changes nothing.</summary>
    public static PinChange[] Settled(IEnumerable<PinChange> changes)
    {
        PinChange[] all = [.. changes];
        PinChange[] last = [.. all.Where((change, i) => i == all.Length - 1 || all[i + 1].Time != change.Time)];
        return [.. last.Where((change, i) => i == 0 || change.Levels != last[i - 1].Levels)];
    }

    public PinChange[] Make(int transactions)
    {
        for (int i = 0; i < transactions; i++)
            Transaction();
        if (IsIllegal)
            AddGlitches();

        ulong levels = Pins.Stb | Pins.Clk | Pins.Dio;
        List<PinChange> changes = [new(SimTime.Zero, levels)];
        foreach ((long time, ulong pin, bool high) in edges.OrderBy(edge => edge.Time))
            changes.Add(new PinChange(new SimTime(time), levels = high ? levels | pin : levels & ~pin));
        PinChange[] settled = Settled(changes);
        int cut = Math.Min(60, settled.Length / 3);
        return IsIllegal && OneIn(3) ? settled[random.Next(cut)..^random.Next(cut)] : settled;
    }

    private bool OneIn(int count) => random.Next(count) == 0;

    private void Set(ulong pin, bool high) => edges.Add((now, pin, high));

    private void SetClk(bool high) => Set(Pins.Clk, clk = high);

    /// <summary>Often exactly the limit, and from a hasty host often a picosecond or more under it.</summary>
    private long AtLeast(long limit) => random.Next(isHasty ? 6 : 3) switch
    {
        0 => limit,
        1 or 2 => limit + Between(random, 0, 1500 * Ns),
        3 => limit - 1,
        _ => Between(random, 0, limit),
    };

    private void Transaction()
    {
        isHasty = IsIllegal && OneIn(3);
        bool idlesHigh = OneIn(2);
        now += AtLeast(limits["stb-pulse-width"]);
        for (int stray = OneIn(4) ? random.Next(20) : 0; stray > 0; stray--)
        {
            now += Between(random, 1, 300 * Ns);
            SetClk(!clk);
            Set(Pins.Dio, OneIn(2));
        }

        if (clk != idlesHigh || edges.Count == 0 || edges[^1].Time == now)
        {
            SetClk(idlesHigh);
            now += AtLeast(100 * Ns);
        }

        now += OneIn(2) ? 0 : Between(random, 0, LongestPause);
        Set(Pins.Stb, false);
        now += OneIn(4) ? 0 : Between(random, 0, 1000 * Ns);
        Clock(IsIllegal && OneIn(2) ? AnyBytes() : LegalBytes());
        long close = Math.Max(now, lastRise + AtLeast(limits["clk-to-stb"]));
        if (!idlesHigh)
        {
            now += AtLeast(limits["clk-pulse-width"]);
            SetClk(false);
        }

        now = Math.Max(now, close);
        Set(Pins.Stb, true);
        if (OneIn(3))
            edges.Add((now + random.Next(3) * 20 * Ns, Pins.Dio, OneIn(2)));
        now += isHasty ? 0 : 40 * Ns;
    }

    private void Clock(byte[] bytes)
    {
        bool isRead = ReferenceRegisters.IsRead(bytes[0]);
        int count = IsIllegal && OneIn(5) ? random.Next(8 * bytes.Length) : 8 * bytes.Length;
        long width = limits["clk-pulse-width"];
        for (int bit = 0; bit < count; bit++)
        {
            long fall = bit == 0 ? now : now + AtLeast(width);
            long rise = fall + AtLeast(width);
            long earliest = bit == 0 ? now : now + AtLeast(limits["data-hold"]);
            long latest = rise - AtLeast(limits["data-setup"]);
            long change = random.Next(3) switch { 0 => earliest, 1 => fall, _ => latest };
            now = fall;
            SetClk(false);
            now = isHasty ? change : Math.Clamp(change, Math.Min(earliest, fall), rise - limits["data-setup"]);
            bool isKeyBit = isRead && bit >= 8;
            if (isKeyBit)
                now = fall;
            Set(Pins.Dio, (isKeyBit && LeavesKeyBitsToChip) || (bytes[bit / 8] >> (bit % 8) & 1) == 1);
            now = lastRise = rise;
            SetClk(true);
            if (isRead && bit == 7)
                now += Math.Max(0, AtLeast(limits.GetValueOrDefault("read-wait-margin", 1000 * Ns)) - width);
        }
    }

    private byte[] AnyBytes()
    {
        byte[] bytes = Noise(1 + (OneIn(4) ? random.Next(24) : random.Next(3)));
        bytes[0] = OneIn(4) ? (byte)0x42 : OneIn(2) ? bytes[0] : (byte)(bytes[0] & 0xCF);
        return ReferenceRegisters.IsRead(bytes[0]) ? [bytes[0], .. Noise(random.Next(8))] : bytes;
    }

    private byte[] LegalBytes()
    {
        int address = OneIn(2) ? 0 : random.Next(part.RamBytes);
        return random.Next(8) switch
        {
            0 when part.IsMultiplexed => [(byte)part.Modes[random.Next(part.Modes.Length)]],
            1 => [OneIn(4) ? (byte)0x44 : (byte)0x40],
            2 or 3 => [(byte)((OneIn(5) ? 0x80 : 0x88) + random.Next(8))],
            4 or 5 when part.KeyBytes > 0 => [OneIn(6) ? (byte)0x46 : (byte)0x42, .. KeyBytes()],
            _ => [(byte)(0xC0 + address), .. Noise(OneIn(3) ? part.RamBytes - address : random.Next(2))],
        };
    }

    private byte[] KeyBytes()
    {
        long held = part.Keys.Where(_ => OneIn(12)).Sum(key => 1L << part.BitOf(key));
        return BitConverter.GetBytes(held)[..(OneIn(4) ? random.Next(part.KeyBytes) : part.KeyBytes)];
    }

    private byte[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => OneIn(4) ? (byte)0 : (byte)random.Next(256))];

    private void AddGlitches()
    {
        for (int glitch = random.Next(6); glitch > 0; glitch--)
        {
            (long time, ulong pin, bool high) = (edges[random.Next(edges.Count)].Time, 1UL << random.Next(3), OneIn(2));
            time += OneIn(2) ? 0 : Between(random, 1, 300 * Ns);
            edges.Add((time, pin, high));
            edges.Add((time + Between(random, 1, 80 * Ns), pin, !high));
        }
    }
}

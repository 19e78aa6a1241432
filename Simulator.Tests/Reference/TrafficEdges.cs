namespace Htm16xx.Sim.Tests.Reference;

/// <summary>Turns traffic into pin changes, with intervals that are often exactly at a limit. Times are in picoseconds.</summary>
internal sealed class TrafficEdges(Traffic traffic)
{
    private const long Ns = 1000;
    private readonly Dictionary<string, long> limits = traffic.Part.Limits();
    private readonly List<(long Time, ulong Pin, bool High)> edges = [];
    private long now;
    private long lastRise;
    private bool clk = true;
    private bool isHasty;
    private Random random;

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

    public PinChange[] Changes()
    {
        foreach (Transfer transfer in traffic.Transfers)
            Send(transfer);
        foreach (Glitch glitch in traffic.Glitches)
            Add(glitch);

        ulong levels = Pins.Stb | Pins.Clk | Pins.Dio;
        List<PinChange> changes = [new(SimTime.Zero, levels)];
        foreach ((long time, ulong pin, bool high) in edges.OrderBy(edge => edge.Time))
            changes.Add(new PinChange(new SimTime(time), levels = high ? levels | pin : levels & ~pin));
        PinChange[] settled = Settled(changes);
        int mostCut = settled.Length / 3;
        return settled[Math.Min(traffic.Cut.Start, mostCut)..^Math.Min(traffic.Cut.End, mostCut)];
    }

    private long Between(long least, long most) => random.NextInt64(least, most + 1);

    private bool OneIn(int count) => random.Next(count) == 0;

    private void Set(ulong pin, bool high) => edges.Add((now, pin, high));

    private void SetClk(bool high) => Set(Pins.Clk, clk = high);

    /// <summary>Often exactly the limit, and from a hasty host often a picosecond or more under it.</summary>
    private long AtLeast(long limit) => random.Next(isHasty ? 6 : 3) switch
    {
        0 => limit,
        1 or 2 => limit + Between(0, 1500 * Ns),
        3 => limit - 1,
        _ => Between(0, limit),
    };

    private void Send(Transfer transfer)
    {
        random = new Random(transfer.Jitter);
        isHasty = transfer.IsHasty;
        bool idlesHigh = transfer.IdlesHigh;
        now += AtLeast(limits["stb-pulse-width"]);
        for (int stray = transfer.StrayEdges; stray > 0; stray--)
        {
            now += Between(1, 300 * Ns);
            SetClk(!clk);
            Set(Pins.Dio, OneIn(2));
        }

        if (clk != idlesHigh || edges.Count == 0 || edges[^1].Time == now)
        {
            SetClk(idlesHigh);
            now += AtLeast(100 * Ns);
        }

        now += OneIn(2) ? 0 : Between(0, traffic.LongestPause);
        Set(Pins.Stb, false);
        now += OneIn(4) ? 0 : Between(0, 1000 * Ns);
        Clock(transfer.Bytes, transfer.Bits);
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

    private void Clock(byte[] bytes, int count)
    {
        bool isRead = ReferenceRegisters.IsRead(bytes[0]);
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
            Set(Pins.Dio, (isKeyBit && traffic.LeavesKeyBitsToChip) || (bytes[bit / 8] >> (bit % 8) & 1) == 1);
            now = lastRise = rise;
            SetClk(true);
            if (isRead && bit == 7)
                now += Math.Max(0, AtLeast(limits.GetValueOrDefault("read-wait-margin", 1000 * Ns)) - width);
        }
    }

    private void Add(Glitch glitch)
    {
        long time = edges[glitch.Edge % edges.Count].Time + glitch.Delay;
        edges.Add((time, glitch.Pin, glitch.High));
        edges.Add((time + glitch.Length, glitch.Pin, !glitch.High));
    }
}

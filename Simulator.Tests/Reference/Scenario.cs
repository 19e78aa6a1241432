namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A few frames of legal traffic and key presses, on a chip with a random oscillator and phase.</summary>
internal sealed record Scenario(ReferencePart Part, ChipSetup Setup, PinChange[] Host, KeyPress[] Presses, long End)
{
    /// <summary>The longest key scan of the part, in picoseconds.</summary>
    public long ScanTime => ScanTimeOf(Part, Setup.OscillatorHz);

    public static Scenario Make(ReferencePart part, Random random)
    {
        long? oscillatorHz = random.Next(2) == 0 ? null : random.Next(150_000, 900_000);
        long scan = ScanTimeOf(part, oscillatorHz);
        var setup = new ChipSetup
        {
            PowerOn = random.Next(3) > 0,
            OscillatorHz = oscillatorHz,
            Phase = new SimTime(random.Next(3) == 0 ? 0 : random.NextInt64(3 * scan)),
            KeysIsolated = random.Next(3) == 0,
            SeparateDout = part.Name == "HTM1629F" && random.Next(2) == 0,
        };
        PinChange[] host = new RandomTraffic(part, random) { LeavesKeyBitsToChip = true, LongestPause = scan }.Make(20);
        var scenario = new Scenario(part, setup, host, [], host[^1].Time.Picoseconds + scan);
        scenario = random.Next(2) == 0 ? scenario.WithAByteEndingOnALatch(random) : scenario;
        return scenario with { Presses = scenario.RandomPresses(random) };
    }

    public ReferenceScan Reference() => new(Part, Setup, Host, Presses, End);

    public ChipModel Engine(KeySource keySource)
    {
        var chip = new ChipModel(PartCatalog.Get(Part.Name), Setup) { KeySource = keySource };
        chip.Contacts.Add(Presses);
        return chip;
    }

    private static long ScanTimeOf(ReferencePart part, long? oscillatorHz)
    {
        long microseconds = part.IsTitan ? (part.IsMultiplexed ? 8448 : 4752) : part.IsMultiplexed ? 3120 : 4000;
        return microseconds * 1_000_000 * part.OscillatorHz / (oscillatorHz ?? part.OscillatorHz);
    }

    /// <summary>Delays a command so that it ends within a picosecond of the end of a scan, which chance would never do.</summary>
    private Scenario WithAByteEndingOnALatch(Random random)
    {
        ReferenceScan reference = Reference();
        Spell[] telling = [.. reference.Serial.Spells.Where(spell => spell.IsRead || spell.Command < 4)];
        if (telling.Length == 0)
            return this;
        Spell moved = telling[random.Next(telling.Length)];
        long ends = moved.Rises[7];
        long delay = reference.LatchTimes.FirstOrDefault(time => time > ends, ends + 1) - ends + random.Next(-1, 2);
        PinChange[] host = [.. Host.Select(c => c.Time.Picoseconds < moved.Start ? c : c with { Time = c.Time + new SimTime(delay) })];
        return this with { Host = host, End = End + delay };
    }

    /// <summary>Half of the contacts fall within a picosecond of the end of a key pulse.</summary>
    private KeyPress[] RandomPresses(Random random)
    {
        Key[] keys = [.. Part.Keys];
        long[] samples = [.. Reference().SampleTimes.Where(time => time > 0)];
        return [.. Enumerable.Range(0, keys.Length == 0 ? 0 : random.Next(14)).Select(_ =>
        {
            (SimTime a, SimTime b) = (Instant(), Instant());
            Key key = keys[random.Next(keys.Length)];
            return new KeyPress(key, SimTime.Min(a, b), a == b || random.Next(8) == 0 ? null : SimTime.Max(a, b));
        })];

        SimTime Instant() => new(random.Next(2) == 0 ? random.NextInt64(End) : samples[random.Next(samples.Length)] + random.Next(-1, 2));
    }
}

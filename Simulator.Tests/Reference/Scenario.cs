using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A few frames of legal traffic and key presses, on a chip with a random oscillator and phase.</summary>
internal sealed record Scenario(ReferencePart Part, ChipSetup Setup, PinChange[] Host, KeyPress[] Presses, long End)
{
    private static readonly Gen<Contact> AnyContact =
        Gen.Select(Gen.Int[0, 999], Property.OneIn(8), Property.Seed, (key, isKept, seed) => new Contact(key, isKept, seed));

    /// <summary>The longest key scan of the part, in picoseconds.</summary>
    public long ScanTime => ScanTimeOf(Part, Setup.OscillatorHz);

    /// <summary>What the host sends, for the report of a failure.</summary>
    public Traffic Traffic { get; init; }

    public static Gen<Scenario> Any(ReferencePart part) => Gen.Select(
        Traffic.Legal(part, 1, 36),
        AnyContact.Array[0, part.KeyBytes == 0 ? 0 : 13],
        AnySetup(part),
        Gen.Bool,
        Property.Seed,
        (traffic, contacts, setup, endsOnLatch, seed) =>
        {
            long scan = ScanTimeOf(part, setup.OscillatorHz);
            PinChange[] host = (traffic with { LeavesKeyBitsToChip = true, LongestPause = scan }).Changes();
            var scenario = new Scenario(part, setup, host, [], host[^1].Time.Picoseconds + scan) { Traffic = traffic };
            return (endsOnLatch ? scenario.WithAByteEndingOnALatch(new Random(seed)) : scenario).With(contacts);
        });

    public override string ToString() => string.Join<object>("\n", [Traffic, Setup, .. Presses]);

    public ReferenceScan Reference() => new(Part, Setup, Host, Presses, End);

    public ChipModel Engine(KeySource keySource)
    {
        var chip = new ChipModel(PartCatalog.Get(Part.Name), Setup) { KeySource = keySource };
        chip.Contacts.Add(Presses);
        return chip;
    }

    private static Gen<ChipSetup> AnySetup(ReferencePart part) =>
        from oscillatorHz in Gen.OneOf(Gen.Const((long?)null), Gen.Long[150_000, 900_000].Select(hz => (long?)hz))
        from phase in Gen.Frequency((1, Gen.Const(0L)), (2, Gen.Long[0, 3 * ScanTimeOf(part, oscillatorHz)]))
        from isRunning in Property.OneIn(3)
        from keysIsolated in Property.OneIn(3)
        from separateDout in Gen.Bool
        select new ChipSetup
        {
            PowerOn = !isRunning,
            OscillatorHz = oscillatorHz,
            Phase = new SimTime(phase),
            KeysIsolated = keysIsolated,
            SeparateDout = separateDout && part.Name == "HTM1629F",
        };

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
    private Scenario With(Contact[] contacts)
    {
        Key[] keys = [.. Part.Keys];
        long[] samples = [.. Reference().SampleTimes.Where(time => time > 0)];
        return this with { Presses = [.. contacts.Select(Press)] };

        KeyPress Press(Contact contact)
        {
            var random = new Random(contact.Seed);
            SimTime one = Instant(random);
            SimTime other = Instant(random);
            SimTime? release = one == other || contact.IsKept ? null : SimTime.Max(one, other);
            return new KeyPress(keys[contact.Key % keys.Length], SimTime.Min(one, other), release);
        }

        SimTime Instant(Random random) => new(samples.Length == 0 || random.Next(2) == 0
            ? random.NextInt64(End)
            : samples[random.Next(samples.Length)] + random.Next(-1, 2));
    }

    /// <summary>A press of one of the part's keys, at times that the seed picks once the scan is known.</summary>
    private sealed record Contact(int Key, bool IsKept, int Seed);
}

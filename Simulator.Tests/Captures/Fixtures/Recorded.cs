namespace Htm16xx.Sim.Tests.Captures.Fixtures;

/// <summary>One channel: the samples at which it changes.</summary>
internal sealed record Probe(string Name, bool StartsHigh, long[] Edges)
{
    public static Probe From(string name, IReadOnlyList<PinChange> changes, ulong bit, Func<long, long> sampleOf)
    {
        var edges = new List<long>();
        for (int i = 1; i < changes.Count; i++)
        {
            if (((changes[i].Levels ^ changes[i - 1].Levels) & bit) != 0)
                edges.Add(sampleOf(changes[i].Time.Picoseconds));
        }

        return new Probe(name, (changes[0].Levels & bit) != 0, [.. edges]);
    }

    public bool IsHighAt(long sample)
    {
        int found = Array.BinarySearch(Edges, sample);
        return StartsHigh ^ ((found >= 0 ? found + 1 : ~found) % 2 == 1);
    }

    public Probe Later(long samples) => this with { Edges = [.. Edges.Select(edge => edge + samples)] };
}

/// <summary>What an analyzer saw, before it is saved in some format.</summary>
internal sealed record Recorded(long RateHz, long Samples, Probe[] Probes)
{
    public const string Stripped = "D0 D1 D2";

    /// <summary>Every kind of command, as a tidy driver sends them.</summary>
    public static string[] Refresh => ["40", "C0 3F 00 06 00 5B 00 4F 00", "8A", "42 00 01 00 00", "44", "C2 66"];

    public static Recorded Bus(string names = "STB CLK DIO") => Of(new Trace().Send(Refresh), names: names);

    /// <summary>The trace's lines in the order of their bits, each edge seen at the next sample.</summary>
    public static Recorded Of(Trace trace, long rateHz = 10_000_000, string names = "STB CLK DIO")
    {
        long SampleOf(long picoseconds) => (long)((((Int128)picoseconds * rateHz) + SimTime.PerSecond - 1) / SimTime.PerSecond);
        var changes = trace.Changes;
        return new(rateHz, SampleOf(trace.End.Picoseconds),
            [.. names.Split(' ').Select((name, i) => Probe.From(name, changes, 1UL << i, SampleOf))]);
    }

    public static Recorded Noise(Random random, int channels, long samples, long rateHz = 24_000_000) => new(rateHz, samples, [
        .. Enumerable.Range(0, channels).Select(i => new Probe(
            $"D{i}",
            random.Next(2) == 0,
            [.. Enumerable.Range(0, random.Next(3) * random.Next(400)).Select(_ => random.NextInt64(1, samples)).Distinct().Order()]))]);

    public Recorded With(params IEnumerable<Probe> more) => this with { Probes = [.. Probes, .. more] };

    public Recorded Named(string names) =>
        this with { Probes = [.. Probes.Zip(names.Split('|'), (probe, name) => probe with { Name = name })] };

    public long Picoseconds(long sample) => (long)((((Int128)sample * SimTime.PerSecond * 2) + RateHz) / (2 * RateHz));

    /// <summary>Sample 0 and each sample at which one of these probes changes.</summary>
    public IEnumerable<long> Moments(params int[] probes) =>
        (probes.Length == 0 ? Probes : probes.Select(i => Probes[i])).SelectMany(probe => probe.Edges).Append(0).Distinct().Order();

    /// <summary>What a reader must give when these probes are selected, or with none given, all of them.</summary>
    public PinChange[] Changes(params int[] probes)
    {
        probes = probes.Length == 0 ? [.. Enumerable.Range(0, Probes.Length)] : probes;
        return [.. Moments(probes).Select(sample => new PinChange(
            new SimTime(Picoseconds(sample)),
            probes.Select((probe, bit) => Probes[probe].IsHighAt(sample) ? 1UL << bit : 0).Aggregate((a, b) => a | b)))];
    }
}

using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

public class SerialLockStepTests
{
    // The reference says whether these fire, not how often.
    private static readonly string[] WholeRunRules = ["display-on-before-clear", "hidden-data", "key-chord-short", "truncated-capture"];

    // Judgements of a run or a line as a whole. DiagnosisTests and KeyReadTests hold these.
    private static readonly string[] NotModelled =
        ["bit-order", "stb-per-byte", "garbled-traffic", "stalled-bus", "stb-never-high", "slow-rise"];

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Legal_traffic_agrees_with_the_reference_and_earns_no_error(string name)
    {
        Gen<Traffic> traffic = Traffic.Legal(ReferencePart.Named(name), 1, 24);

        Captures(traffic, null, null, 12_000_000, 24_000_000, 100_000_000).Holds(3, capture =>
            Compare(capture).Findings.Where(finding => finding.Severity == Severity.Error).Should().BeEmpty());
    }

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Illegal_traffic_agrees_with_the_reference(string name)
    {
        Gen<Traffic> traffic = Traffic.Illegal(ReferencePart.Named(name), 1, 24);

        Captures(traffic, null, null, null, 2_000_000, 3_000_000, 10_000_000, 24_000_000).Holds(6, capture => Compare(capture));
    }

    [Fact]
    public void Illegal_traffic_breaks_every_rule_that_the_reference_knows()
    {
        var broken = new HashSet<string>();
        Captures(Traffic.Illegal(ReferencePart.Named("TM1628"), 1, 24), null, null, null, 10_000_000)
            .Holds(60, capture => broken.UnionWith(Compare(capture).Findings.Select(finding => finding.Rule)));

        RuleBook.All.ExceptBy(TwoWireRules.Create().Select(rule => rule.Id), rule => rule.Id)
            .Select(rule => rule.Name).Except(broken).Except(NotModelled).Should().BeEquivalentTo(
            "touch-clock-width", "touch-retry", "touch-invalid-word", "key-mismatch", "bus-contention", "early-sample", "input-level",
            "supply-range", "double-select", "dio-not-released");
    }

    private static Gen<Capture> Captures(Gen<Traffic> traffic, params long?[] ratesHz) => Gen.Select(
        traffic,
        Gen.OneOf(ratesHz),
        Gen.Bool,
        Gen.Bool,
        Property.Seed,
        (sent, rateHz, powerOn, separateDout, doutSeed) =>
            new Capture(sent, rateHz, powerOn, separateDout && sent.Part.Name == "HTM1629F", doutSeed));

    private static Assessment Compare(Capture capture)
    {
        ReferencePart part = capture.Traffic.Part;
        long? rateHz = capture.RateHz;
        var setup = new ChipSetup { PowerOn = capture.PowerOn, SeparateDout = capture.SeparateDout };
        PinChange[] changes = capture.Traffic.Changes();
        var random = new Random(capture.DoutSeed);
        if (setup.SeparateDout)
            changes = [.. changes.Select(change => change with { Levels = change.Levels | (random.Next(2) == 0 ? Pins.Dout : 0) })];
        if (rateHz is long rate)
            changes = TrafficEdges.Sampled(changes, rate);
        var heard = new Recorder();
        var chip = new ChipModel(PartCatalog.Get(part.Name), setup) { Observer = heard };
        chip.Judge(Sampling.Exact with { RateHz = rateHz });
        var reference = new ReferenceSerial(part, setup, changes[0], rateHz);
        chip.Apply(changes[0]);
        foreach (PinChange change in changes.Skip(1))
        {
            chip.Apply(change);
            reference.Apply(change);
            CompareRegisters(chip, reference.Registers);
        }

        chip.Finish(changes[^1].Time + SimTime.FromMilliseconds(1));
        LockStep.Agree(heard.Bytes.Select(b => (b.Time.Picoseconds, b.Value, b.Role)), reference.Bytes, "bytes");
        LockStep.Agree(
            heard.Frames.Where(frame => frame.Number > 0)
                .Select(f => (f.Number, f.Start.Picoseconds, f.IsCut ? 0 : f.End.Picoseconds, f.Bits)),
            reference.Spells.Where(spell => spell.IsExecuted).Select((s, i) => (i + 1L, s.Start, s.End ?? 0, (long)s.Bits.Count)),
            "transactions");
        var assessment = Assessment.Of(chip);
        CompareFindings(part, assessment, reference, rateHz);
        LockStep.Agree(
            assessment.Findings.Where(finding => finding.Rule == "key-over-read").Select(finding => finding.First.Picoseconds),
            reference.Spells.Where(spell => spell.Broken.Contains("key-over-read")).Take(1).Select(s => s.Rises[8 + (8 * part.KeyBytes)]),
            "first key bit too many");
        return assessment;
    }

    private static void CompareRegisters(ChipModel chip, ReferenceRegisters reference)
    {
        (DisplayState display, Shown shown) = (chip.Display, reference.Now);
        var actual = (display.On, display.Brightness, display.Mode, chip.Registers.Address, chip.Registers.IsFixedAddress);
        var expected = (shown.On, shown.Brightness, shown.Mode, reference.Pointer, reference.IsFixed);
        if (actual != expected)
            Assert.Fail($"(on, brightness, mode, pointer, fixed) at {chip.Now}: got {actual}, expected {expected}");
        if (!display.Bytes(chip.Part).AsSpan().SequenceEqual(shown.Ram))
            LockStep.Agree(display.Bytes(chip.Part), shown.Ram, $"RAM at {chip.Now}");
    }

    private static void CompareFindings(ReferencePart part, Assessment assessment, ReferenceSerial reference, long? rateHz)
    {
        Dictionary<string, long> expected = reference.ProtocolFindings();
        foreach (string rule in reference.Registers.DisplayFindings())
            expected[rule] = 1;
        if (reference.ReadAChord())
            expected["key-chord-short"] = 1;
        if (reference.IsTruncated)
            expected["truncated-capture"] = 1;
        foreach ((string rule, long limit) in part.Limits())
        {
            long[] lengths = reference.Intervals(rule);
            if (rule == "stb-pulse-width")
                lengths =
                    [.. lengths, .. reference.SpikesInsideBytes().Where(length => Judge(length, limit, rateHz) == TimingVerdict.Fail)];
            long failures = lengths.Count(length => Judge(length, limit, rateHz) == TimingVerdict.Fail);
            long? shortest = lengths.Length == 0 ? null : lengths.Min();
            TimingVerdict verdict = shortest is long least ? Judge(least, limit, rateHz) : TimingVerdict.NotSeen;
            if (rule == "clk-to-stb" && verdict == TimingVerdict.Pass && reference.IsClkToStbInDoubt)
                verdict = TimingVerdict.Unproven;
            TimingResult result = assessment.Timing.Single(result => result.Rule == rule);
            LockStep.Agree([(result.Shortest?.Picoseconds, result.Failures, result.Verdict)], [(shortest, failures, verdict)], rule);
            if (failures > 0)
                expected[rule] = failures;
            if (verdict == TimingVerdict.Unproven)
                expected["coarse-sampling"] = 1;
        }

        LockStep.Agree(
            assessment.Findings.Where(finding => !NotModelled.Contains(finding.Rule))
                .Select(finding => (finding.Rule, WholeRunRules.Contains(finding.Rule) ? 1 : finding.Count)).Order(),
            expected.Select(count => (count.Key, count.Value)).Order(),
            $"findings at {rateHz} Hz");
    }

    /// <summary>Counts whole samples, so that the rounding of their times cannot tip a verdict.</summary>
    private static TimingVerdict Judge(long length, long limit, long? rateHz)
    {
        if (rateHz is not long rate)
            return length < limit ? TimingVerdict.Fail : TimingVerdict.Pass;
        decimal samples = Math.Round(length * (decimal)rate / 1e12m);
        decimal needed = limit * (decimal)rate / 1e12m;
        return samples + 1 <= needed ? TimingVerdict.Fail : samples - 1 >= needed ? TimingVerdict.Pass : TimingVerdict.Unproven;
    }

    private sealed record Capture(Traffic Traffic, long? RateHz, bool PowerOn, bool SeparateDout, int DoutSeed);
}

using CsCheck;

namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A span of changes takes a fast path through runs of clocks. One change at a time is its plain twin.</summary>
public class SpanPathTests
{
    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Blocks_of_any_size_give_what_single_changes_give(string name)
    {
        ReferencePart part = ReferencePart.Named(name);
        Gen<Traffic> traffic = Gen.Frequency((1, Traffic.Legal(part, 1, 30)), (3, Traffic.Illegal(part, 1, 30)));
        int fastBytes = 0;

        Gen.Select(traffic, Property.Seed).Holds(4, input =>
            fastBytes += Compare(part, (input.Item1 with { LongestPause = 2_000_000_000 }).Changes(), input.Item2));
        Gen.Select(SteadyHost.Any, Property.Seed).Holds(2, input => fastBytes += Compare(part, input.Item1.Changes(), input.Item2));

        fastBytes.Should().BePositive("the comparison says nothing unless the fast path ran");
    }

    [Fact]
    public void The_fast_path_takes_nearly_every_byte_of_a_long_write()
    {
        PinChange[] changes = new Trace().Send([.. Enumerable.Repeat("C0 3F 06 5B 4F 66 6D 7D 07 7F 6F 77 7C 39 5E 79", 10)]).Changes;
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());
        var heard = new Recorder(chip);
        chip.Observer = heard;

        chip.Apply(changes);

        heard.FastBytes.Should().BeGreaterThan(heard.Bytes.Count * 9 / 10);
    }

    [Theory]
    [InlineData("TM1628", false)]
    [InlineData("TM1628", true)]
    [InlineData("HTM1638", false)]
    [InlineData("HTM1638", true)]
    public void A_span_allocates_nothing(string name, bool isIllegal)
    {
        ReferencePart part = ReferencePart.Named(name);
        Gen<Traffic> inputs = isIllegal ? Traffic.Illegal(part, 300, 300) : Traffic.Legal(part, 300, 300);

        inputs.Holds(1, traffic =>
        {
            PinChange[] changes = traffic.Changes();
            Allocations.Of(() =>
            {
                var chip = new ChipModel(PartCatalog.Get(name), new ChipSetup { PowerOn = true });
                return () => chip.Apply(changes);
            }).Should().Be(0);
        });
    }

    /// <summary>Returns how many bytes the fast path took. The seed picks the chip's setup, the side lines and the blocks.</summary>
    private static int Compare(ReferencePart part, PinChange[] changes, int seed)
    {
        var random = new Random(seed);
        string name = part.Name;
        long? rateHz = random.Next(3) == 0 ? 6_000_000 : null;
        changes = WithSideLines(rateHz is long rate ? TrafficEdges.Sampled(changes, rate) : changes, random);
        var setup = new ChipSetup
        {
            PowerOn = random.Next(2) == 0,
            Bounce = SimTime.FromMicroseconds(random.Next(2) * 20),
            SeparateDout = name == "HTM1629F" && random.Next(2) == 0,
        };
        bool isTouchDataCaptured = name == "TM1649" && random.Next(2) == 0;
        KeyPress[] presses = [.. part.Keys.Where(_ => random.Next(2) == 0).Select(key => Press(key, AnyTime()))];
        var scenario = new Scenario(part, setup, changes, presses, changes[^1].Time.Picoseconds);
        var source = (KeySource)random.Next(3);
        SimTime? probeFrom = random.Next(3) == 0 ? AnyTime() : null;
        int longest = random.Next(2) == 0 ? 12 : 2000;

        int fastBytes = 0;
        List<object> single = Outcome(chip => Array.ForEach(changes, chip.Apply));
        fastBytes.Should().Be(0, "single changes take the plain path");
        List<object> blocks = Outcome(chip =>
        {
            for (int at = 0, size; at < changes.Length; at += size)
                chip.Apply(changes.AsSpan(at, size = Math.Min(random.Next(longest), changes.Length - at)));
        });

        LockStep.Agree(blocks, single, "calls, findings, timing and state");
        return fastBytes;

        SimTime AnyTime() => changes[random.Next(changes.Length)].Time + new SimTime(random.Next(2));

        KeyPress Press(Key key, SimTime from) => new(key, from, from + SimTime.FromMicroseconds(random.Next(1, 9000)));

        List<object> Outcome(Action<ChipModel> drive)
        {
            ChipModel chip = scenario.Engine(source);
            var heard = new Recorder(chip);
            chip.Judge(Sampling.Exact with { RateHz = rateHz });
            chip.TouchPort.IsDataCaptured = isTouchDataCaptured;
            chip.Observer = heard;
            chip.Probe = probeFrom is SimTime from ? new WireProbe(chip, heard, from, from + SimTime.FromMicroseconds(700)) : null;
            drive(chip);
            fastBytes += heard.FastBytes;
            object state = (chip.Now, chip.Display, chip.Registers.Address, chip.Registers.IsFixedAddress, chip.WiresNow());
            chip.Finish(new SimTime(scenario.End));
            var assessment = Assessment.Of(chip);
            IEnumerable<object> findings = assessment.Findings
                .SelectMany(f => f.Places.Select(place => (object)$"{place}").Prepend((f.Rule, f.Count, $"{f.Worst}")));
            IEnumerable<object> timing = assessment.Timing.Select(t => (object)(t.Rule, t.Verdict, t.ShortestAt, t.Shortest, t.Failures));
            return [.. heard.Calls, .. findings, .. timing, state];
        }
    }

    /// <summary>Pulses the lines beyond STB, CLK and DIO, some together with a bus edge and some on their own.</summary>
    private static PinChange[] WithSideLines(PinChange[] changes, Random random)
    {
        ulong[] lines = [Pins.Dout, Pins.Bin2, Pins.Bin3, Pins.DioDrivenHigh];
        List<PinChange> all = [];
        ulong side = 0;
        foreach (PinChange change in changes)
        {
            // The fast path runs only while all of them are low.
            if (random.Next(side == 0 ? 60 : 6) == 0)
                side = side == 0 ? lines[random.Next(lines.Length)] : 0;
            if (all.Count > 0 && random.Next(20) == 0)
                all.Add(new PinChange(change.Time - new SimTime(1), (all[^1].Levels & 7) | side));
            all.Add(change with { Levels = change.Levels | side });
        }

        return [.. all];
    }

    /// <summary>The same timing in every bit, often a bad one: the fast path counts failures itself once they are no new minimum.</summary>
    private sealed record SteadyHost(long Low, long High, long Setup, string Data)
    {
        public static Gen<SteadyHost> Any { get; } =
            from low in Gen.Long[1, 700]
            from high in Gen.OneOf(Gen.Long[1, 100], Gen.Long[1, 700])
            from setup in Gen.OneOf(Gen.Const(0L), Gen.Long[0, low], Gen.Const(low))
            from data in Gen.Byte.Array[30]
            select new SteadyHost(low, high, setup, Convert.ToHexString(data));

        public PinChange[] Changes() => new Trace { Low = Low, High = High, Setup = Setup }
            .Send("40", "C0 " + Data[..28], "8F", "42 " + Data[28..40], "C3 " + Data[40..]).Changes;
    }
}

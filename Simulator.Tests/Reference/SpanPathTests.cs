namespace Htm16xx.Sim.Tests.Reference;

/// <summary>A span of changes takes a fast path through runs of clocks. One change at a time is its plain twin.</summary>
public class SpanPathTests
{
    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Blocks_of_any_size_give_what_single_changes_give(string name) => Seeded.Check(name, 5, (part, random) =>
    {
        PinChange[] changes = random.Next(3) == 0
            ? SteadyHost(random)
            : new RandomTraffic(part, random) { IsIllegal = random.Next(4) > 0, LongestPause = 2_000_000_000 }.Make(15);
        long? rateHz = random.Next(3) == 0 ? 6_000_000 : null;
        changes = WithSideLines(rateHz is long rate ? RandomTraffic.Sampled(changes, rate) : changes, random);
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

        List<object> single = Outcome(chip => Array.ForEach(changes, chip.Apply));
        List<object> blocks = Outcome(chip =>
        {
            for (int at = 0, size; at < changes.Length; at += size)
                chip.Apply(changes.AsSpan(at, size = Math.Min(random.Next(longest), changes.Length - at)));
        });

        Seeded.Agree(blocks, single, "calls, findings, timing and state");

        SimTime AnyTime() => changes[random.Next(changes.Length)].Time + new SimTime(random.Next(2));

        KeyPress Press(Key key, SimTime from) => new(key, from, from + SimTime.FromMicroseconds(random.Next(1, 9000)));

        List<object> Outcome(Action<ChipModel> drive)
        {
            var heard = new Recorder();
            ChipModel chip = scenario.Engine(source);
            chip.Judge(Sampling.Exact with { RateHz = rateHz });
            chip.TouchPort.IsDataCaptured = isTouchDataCaptured;
            chip.Observer = heard;
            chip.Probe = probeFrom is SimTime from ? new WireProbe(chip, heard, from, from + SimTime.FromMicroseconds(700)) : null;
            drive(chip);
            object state = (chip.Now, chip.Display, chip.Registers.Address, chip.Registers.IsFixedAddress, chip.WiresNow());
            chip.Finish(new SimTime(scenario.End));
            var assessment = Assessment.Of(chip);
            IEnumerable<object> findings = assessment.Findings
                .SelectMany(f => f.Places.Cast<object>().Prepend((f.Rule, f.Count, f.Message, f.Worst)));
            return [.. heard.Calls, .. findings, .. assessment.Timing, state];
        }
    });

    [Theory]
    [InlineData("TM1628", false)]
    [InlineData("TM1628", true)]
    [InlineData("HTM1638", false)]
    [InlineData("HTM1638", true)]
    public void A_span_allocates_nothing(string name, bool isIllegal)
    {
        PinChange[] changes = new RandomTraffic(ReferencePart.Named(name), new Random(1)) { IsIllegal = isIllegal }.Make(300);

        Allocations.Of(() =>
        {
            var chip = new ChipModel(PartCatalog.Get(name), new ChipSetup { PowerOn = true });
            return () => chip.Apply(changes);
        }).Should().Be(0);
    }

    /// <summary>The same timing in every bit, often a bad one: the fast path counts failures itself once they are no new minimum.</summary>
    private static PinChange[] SteadyHost(Random random)
    {
        var trace = new Trace { Low = random.Next(1, 700), High = random.Next(1, random.Next(2) == 0 ? 100 : 700) };
        trace.Setup = random.GetItems([0, random.NextInt64(trace.Low), trace.Low], 1)[0];
        trace.Send("40", "C0 " + random.GetHexString(28), "8F", "42 " + random.GetHexString(12), "C3 " + random.GetHexString(20));
        return trace.Changes;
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
}

using CsCheck;
using Htm16xx.Sim.Chip.TwoWire;
using Htm16xx.Sim.Tests.TwoWire;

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

    [Theory]
    [InlineData("TM1637")]
    [InlineData("TM1640")]
    [InlineData("TM1650")]
    public void Blocks_on_two_wires_give_what_single_changes_give(string name) =>
        Gen.Select(TwoWireLockStepTests.Frame.Array[1, 20], Property.Seed).Holds(40, input =>
        {
            var random = new Random(input.Item2);
            var script = new Script(name, hasChip: random.Next(4) != 0);
            Array.ForEach(input.Item1, script.Send);
            PinChange[] changes = Hastily(script, random);
            Part part = PartCatalog.Get(name);
            KeyPress[] presses =
                [.. part.Keys.KeysIn(part.Keys.Mask).Take(3).Select(key => new KeyPress(key, random.GetItems(changes, 1)[0].Time, null))];
            var source = (KeySource)random.Next(3);
            Sampling sampling = Sampling.Exact with { RateHz = random.Next(2) == 0 ? null : 10_000_000 };
            Compare(Chip, random.Next(3) == 0 ? WithSideLines(changes, random) : changes, random);

            ChipModel Chip()
            {
                var chip = new ChipModel(part, new ChipSetup()) { KeySource = source };
                chip.Judge(sampling);
                chip.Contacts.Add(presses);
                return chip;
            }
        });

    [Fact]
    public void Blocks_with_clocks_for_another_chip_give_what_single_changes_give() => Property.Seed.Holds(40, seed =>
    {
        var random = new Random(seed);
        var trace = new Trace { Setup = random.Next(1, 900), StbHigh = random.Next(1, 900), High = random.Next(1, 900) };
        for (int turn = random.Next(1, 5); turn > 0; turn--)
            trace.Send("C0 3F").Bytes("C0").Bits(random.Next(), random.Next(120)).Wait(20).Set(Pins.Dio, random.Next(2) == 0);

        // A clock that is low as STB falls rises at once, and its setup time runs from a change among the other chip's.
        if (random.Next(2) == 0)
            trace.Set(Pins.Clk, false).Wait(5).Set(Pins.Stb, false).Wait(5).Set(Pins.Clk, true).Bits(0x47, 7).Close();
        Compare(() => new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup { IsAloneOnBus = true }), trace.Changes, random);
    });

    [Fact]
    public void One_run_takes_the_rest_of_a_byte_on_two_wires()
    {
        var trace = new Trace();
        foreach ((bool isClk, bool high) in new Script("TM1637").Send("C0 3F 06 5B 4F").Moves)
            trace.Wait(3000).Set(isClk ? Pins.Clk : Pins.Dio, high);
        PinChange[] changes = trace.Changes;
        int[] rises = [.. Enumerable.Range(1, changes.Length - 1).Where(n => (changes[n].Levels & ~changes[n - 1].Levels & Pins.Clk) != 0)];
        var chip = new ChipModel(PartCatalog.Get("TM1637"), new ChipSetup());

        // The third byte, by when no interval is a new minimum.
        chip.Apply(changes.AsSpan(0, rises[18] + 1));
        var port = (TwoWirePort)chip.Port;

        port.IsInWrittenByte.Should().BeTrue();
        port.RunClocks(changes, rises[18] + 1).Should().Be(rises[25] + 1);
        chip.Display[1].Should().Be(0x06);
    }

    [Fact]
    public void One_run_takes_the_rest_of_another_chips_traffic()
    {
        PinChange[] changes = new Trace().Bytes("C0 3F 06 5B 4F").Changes;
        var chip = new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup());
        chip.Apply(changes.AsSpan(0, 25));
        var port = (SerialPort)chip.Port;

        port.IsLeftOut.Should().BeTrue();
        port.PassStrayClocks(changes, 25, long.MaxValue).Should().Be(changes.Length);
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
        List<object> blocks = Outcome(chip => ApplyInBlocks(chip, changes, () => random.Next(longest)));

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
            return AllThatShows(chip, heard, new SimTime(scenario.End));
        }
    }

    private static void ApplyInBlocks(ChipModel chip, PinChange[] changes, Func<int> nextSize)
    {
        for (int at = 0, size; at < changes.Length; at += size)
            chip.Apply(changes.AsSpan(at, size = Math.Min(nextSize(), changes.Length - at)));
    }

    private static List<object> AllThatShows(ChipModel chip, Recorder heard, SimTime end)
    {
        object state = (chip.Now, chip.Display, chip.Registers.Address, chip.Registers.IsFixedAddress, chip.WiresNow());
        chip.Finish(end);
        var assessment = Assessment.Of(chip);
        IEnumerable<object> findings = assessment.Findings
            .SelectMany(f => f.Places.Select(place => (object)$"{place}").Prepend((f.Rule, f.Count, $"{f.Worst}")));
        IEnumerable<object> timing = assessment.Timing.Select(t => (object)(t.Rule, t.Verdict, t.ShortestAt, t.Shortest, t.Failures));
        return [.. heard.Calls, .. findings, .. timing, state];
    }

    private static void Compare(Func<ChipModel> make, PinChange[] changes, Random random)
    {
        int longest = random.Next(2) == 0 ? 12 : 2000;
        LockStep.Agree(
            Outcome(chip => ApplyInBlocks(chip, changes, () => random.Next(longest))),
            Outcome(chip => Array.ForEach(changes, chip.Apply)),
            "calls, findings, timing and state");

        List<object> Outcome(Action<ChipModel> drive)
        {
            ChipModel chip = make();
            var heard = new Recorder();
            chip.Observer = heard;
            drive(chip);
            return AllThatShows(chip, heard, changes[^1].Time);
        }
    }

    // Some moves are lost, some come together, and the rest keep to a few intervals, which are often too short.
    private static PinChange[] Hastily(Script script, Random random)
    {
        var trace = new Trace();
        int[] waits = [.. Enumerable.Range(0, 12).Select(_ => random.Next(random.Next(2) == 0 ? 600 : 9000))];
        waits[0] *= random.Next(2);
        foreach ((bool isClk, bool high) in script.Moves.Where(_ => random.Next(300) != 0))
            trace.Wait(waits[random.Next(waits.Length)]).Set(isClk ? Pins.Clk : Pins.Dio, high);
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

using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.PinFinding;

public class PinBehaviourTests
{
    private const string Bus = "s c d";

    private static Recorded Among(Recorded recorded, Random random)
    {
        Probe[] probes =
            [.. recorded.Probes, .. new Decoys(random, recorded.Samples).All().Select((probe, i) => probe with { Name = $"x{i}" })];
        random.Shuffle(probes);
        return recorded with { Probes = probes };
    }

    private static Recorded Sent(params string[] transactions) => Recorded.Of(new Trace().Send(transactions), names: Bus);

    // The second chip's strobe, then the first one's, the clock and the data.
    private static Recorded TwoChips(string[] first, string[] second)
    {
        var both = Sent([.. first, .. second]);
        long[] strobes = both.Probes[0].Edges;
        return both with
        {
            Probes = [new Probe("t", true, strobes[(2 * first.Length)..]),
            new Probe("s", true, strobes[..(2 * first.Length)]), .. both.Probes[1..]]
        };
    }

    private static Trace TouchWords(Trace trace, params int[] words)
    {
        trace.Set(Pins.Bin2, true).Set(Pins.Bin3, true);
        foreach (int word in words)
        {
            trace.Wait(100_000);
            for (int bit = 0; bit < 16; bit++)
                trace.Set(Pins.Bin2, false).Wait(1000).Set(Pins.Bin3, ((word >> bit) & 1) != 0).Wait(24_000).Set(Pins.Bin2, true)
                    .Wait(25_000);
        }

        return trace;
    }

    [Fact]
    public void The_bus_is_found_among_sixteen_channels_of_other_traffic()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var loaded = Load.Bus(Among(Recorded.Bus(Bus), new Random(seed)));
            (loaded.Pins, loaded.Signals.FoundByBehaviour).Should().Be((Bus, true), $"of seed {seed}");
        }
    }

    [Fact]
    public void Other_traffic_alone_is_not_taken_for_the_bus()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var others = Among(new Recorded(10_000_000, 100_000, []), new Random(seed));
            Load.Refusal(() => Load.Bus(others)).Should().Contain("no three channels behave like", $"of seed {seed}");
        }
    }

    [Fact]
    public void A_binary_counter_is_not_taken_for_the_bus()
    {
        var decoys = new Decoys(new Random(1), 4096);
        var counter =
            new Recorded(1_000_000, 4096, [.. Enumerable.Range(0, 10).Select(bit => decoys.Clock(1 << bit) with { Name = $"q{bit}" })]);
        Load.Refusal(() => Load.Bus(counter)).Should().Contain("no three channels behave like");
    }

    [Theory]
    [InlineData("8F")]
    [InlineData("C0 3F 06 5B")]
    [InlineData("42 00 00 00 00")]
    [InlineData("40", "C0 01")]
    [InlineData("48", "C0 3F", "D0 00", "41", "8F", "40", "C0 06", "9F", "8F")]
    [InlineData("02", "03 FC 60 DA", "F1", "22", "43 66")]
    public void A_short_faulty_or_bit_reversed_bus_is_found(params string[] transactions)
    {
        var sent = Sent(transactions);
        Array.Reverse(sent.Probes);
        Load.Bus(sent).Pins.Should().Be(Bus);
    }

    [Theory]
    [InlineData("an extra clock")]
    [InlineData("no setup time")]
    [InlineData("data after the rising clock")]
    public void A_bus_with_a_fault_in_every_transaction_is_found_among_others(string fault)
    {
        var trace = new Trace { Setup = fault == "no setup time" ? 0 : 500 };
        foreach (string transaction in Enumerable.Repeat(Recorded.Refresh, 3).SelectMany(refresh => refresh))
            trace.Open().Bytes(transaction).Bits(1, fault == "an extra clock" ? 1 : 0).Close();
        var recorded = Recorded.Of(trace, names: Bus);
        recorded.Probes[2] = recorded.Probes[2].Later(fault == "data after the rising clock" ? 7 : 0);

        Load.Bus(Among(recorded, new Random(3))).Pins.Should().Be(Bus);
    }

    [Fact]
    public void A_slow_late_bus_is_found_beside_a_busy_clock()
    {
        var slow = Recorded.Of(new Trace { Low = 400_000, High = 400_000 }.Wait(100_000_000).Send(Recorded.Refresh), 5_000_000, Bus);
        var recorded = slow.With(new Decoys(new Random(1), slow.Samples).Clock(1));
        Load.Bus(Save.Zip(Save.Sr(recorded, version: 1))).Changes.ShouldBe(slow.Changes());
    }

    [Fact]
    public void The_bus_is_found_across_more_channels_than_one_pass_reads()
    {
        var bus = Recorded.Bus(Bus);
        Probe[] probes = [.. Enumerable.Range(0, 150).Select(i => new Probe($"n{i}", i % 2 == 0, [i + 1]))];
        (probes[140], probes[3], probes[70]) = (bus.Probes[0], bus.Probes[1], bus.Probes[2]);
        Load.Bus(bus with { Probes = probes }).Pins.Should().Be(Bus);
    }

    [Theory]
    [InlineData("t|s|c|d")]
    [InlineData("STB2|STB1|CLK|DIO")]
    [InlineData("STB2|STB|CLK|DIO")]
    public void Two_chips_on_one_clock_and_data_line_are_both_found(string names)
    {
        string[] name = names.Split('|');
        var recorded = TwoChips(Recorded.Refresh, Recorded.Refresh).Named(names);

        Load.Bus(recorded).ChipPins.Should().Equal($"{name[0]} {name[2]} {name[3]}", $"{name[1]} {name[2]} {name[3]}");
        Load.Bus(recorded, new CaptureOptions { Stb = name[0] }).Pins.Should().Be($"{name[0]} {name[2]} {name[3]}");
    }

    [Fact]
    public void A_second_chip_that_is_only_polled_once_and_late_is_found_too()
    {
        var recorded = TwoChips([.. Enumerable.Repeat(Recorded.Refresh, 100).SelectMany(refresh => refresh)], ["42 00 00 00 00"]);
        Load.Bus(recorded).ChipPins.Should().BeEquivalentTo("t c d", "s c d");
    }

    [Fact]
    public void Two_chips_with_a_data_line_each_are_both_found()
    {
        var recorded = Sent("40", "C0 3F 06", "8F").With(Sent("40", "C0 5B 4F", "8F").Probes[2] with { Name = "e" });
        Load.Bus(recorded).ChipPins.Should().Equal("s c d", "s c e");
    }

    [Theory]
    [InlineData("40", "C0 01 02", "88")]
    [InlineData("44 00", "C1", "44 01", "C2", "88")]
    [InlineData("44 00", "C1", "44 01", "C2", "55", "44 02", "C3", "44 03", "C4")]
    [InlineData("42 00 00", "42 00 00", "42 01 00", "42 00 00")]
    public void Two_whole_buses_busy_at_once_are_both_found_and_one_pin_settles_it(params string[] second)
    {
        var recorded = Recorded.Bus(Bus).With(Recorded.Of(new Trace { Low = 700 }.Send(second), names: "t u v").Probes);
        Load.Bus(recorded).ChipPins.Should().Equal("s c d", "t u v");
        Load.Bus(recorded, new CaptureOptions { Dio = "v" }).Pins.Should().Be("t u v");
    }

    [Fact]
    public void Another_devices_usual_names_do_not_hide_the_bus()
    {
        var bus = Recorded.Bus(Bus);
        Load.Bus(bus.With(new Decoys(new Random(2), bus.Samples).Spi()).Named("s|c|d|CS|SCK|MOSI|MISO")).Pins.Should().Be(Bus);
    }

    [Fact]
    public void Of_lines_that_behave_alike_the_named_one_is_taken_and_otherwise_the_other_is_mentioned()
    {
        var bus = Recorded.Bus(Bus);
        var doubled = bus.With(bus.Probes[1] with { Name = "e" });

        Load.Bus(doubled.Named("s|c|d|sclk")).Pins.Should().Be("s sclk d");
        Load.Bus(doubled).Notes.Should().ContainSingle().Which.Should().Contain("--clk e");
    }

    [Fact]
    public void Whole_bytes_that_are_no_commands_are_offered_but_not_taken_until_a_pin_is_given()
    {
        var recorded = Sent("A5 5A", "3C 11", "F7");
        Load.Refusal(() => Load.Bus(recorded)).Should().Contain("With --stb s --clk c --dio d there are whole bytes");
        Load.Bus(recorded, new CaptureOptions { Stb = "s" }).Pins.Should().Be(Bus);
    }

    [Theory]
    [InlineData("48")]
    [InlineData("BF")]
    [InlineData("42 00 00 00 00 00 00")]
    [InlineData("40 01 02 03")]
    [InlineData("44", "D0 01")]
    [InlineData("48", "D0 01", "48", "D1 02")]
    public void Faulty_commands_on_the_only_lines_that_move_are_taken_with_a_note(params string[] transactions)
    {
        var loaded = Load.Bus(Sent(transactions).With(new Probe("idle", true, [])));
        loaded.Pins.Should().Be(Bus);
        loaded.Notes.Should().ContainSingle().Which.Should().Contain("--stb s --clk c --dio d");
        Load.Refusal(() => Load.Bus(Sent(transactions).With(new Probe("button", true, [1])))).Should().Contain("whole bytes");
    }

    [Fact]
    public void A_long_read_of_a_flash_memory_is_not_taken_for_an_overrun()
    {
        static Recorded Long(string filler) => Sent("C0 00 80 00 " + string.Join(' ', Enumerable.Repeat(filler, 20)));
        Load.Refusal(() => Load.Bus(Long("FF"))).Should().Contain("whole bytes");
        Load.Bus(Long("3F")).Pins.Should().Be(Bus);
    }

    [Fact]
    public void Ringing_that_hides_the_bus_is_refused_with_a_width_that_drops_it()
    {
        var bus = Recorded.Of(new Trace().Send("40", "C0 3F 06", "8F"), 100_000_000, Bus);
        bus.Probes[1] = bus.Probes[1] with { Edges = [.. bus.Probes[1].Edges.SelectMany(edge => new[] { edge, edge + 1, edge + 2 })] };

        Load.Refusal(() => Load.Bus(bus)).Should().Contain("--deglitch 50ns");
        Load.Bus(bus, new CaptureOptions { Deglitch = SimTime.FromNanoseconds(50) }).Pins.Should().Be(Bus);
        Load.Refusal(() => Load.Bus(Sent("A5 5A", "3C 11", "F7"))).Should().NotContain("--deglitch");
    }

    [Fact]
    public void Ringing_is_filtered_before_the_pins_are_looked_for()
    {
        var bus = Recorded.Bus(Bus);
        bus.Probes[1] = bus.Probes[1] with { Edges = [.. bus.Probes[1].Edges.SelectMany(edge => new[] { edge, edge + 1, edge + 2 })] };

        var loaded = Load.Bus(bus, new CaptureOptions { Deglitch = SimTime.FromNanoseconds(150) });

        loaded.Changes.ShouldBe(Recorded.Bus().Changes());
        loaded.Notes.Should().Equal("--deglitch dropped 304 pulses shorter than 150 ns.");
    }

    [Fact]
    public void A_separate_output_is_known_by_answering_key_reads()
    {
        var trace = new Trace().Set(Pins.Dout, true);
        for (int poll = 0; poll < 5; poll++)
            trace.Send("40", "C0 3F", "8F").Open().Bytes("42").Wait(3000).Set(Pins.Dout, false).Bytes("FF FF").Close().Set(Pins.Dout, true);
        var recorded = Recorded.Of(trace, names: "s c d o");
        var loaded = Load.Bus(Among(recorded, new Random(4)), new CaptureOptions { WantsDout = true });
        loaded.Notes.Should().BeEmpty();
        loaded.Pins.Should().Be("s c d o");
    }

    [Theory]
    [InlineData("s c d - k q", "s c d k q")]
    [InlineData("STB SCK DIO - CLK DATA", "STB SCK DIO CLK DATA")]
    public void The_touch_port_is_known_by_its_words(string names, string expected)
    {
        var recorded = Recorded.Of(TouchWords(new Trace(), 0xA0FF, 0xA1FE).Send(Recorded.Refresh), names: names);
        Load.Bus(Among(recorded, new Random(6)), new CaptureOptions { WantsTouch = true }).Pins.Should().Be(expected);
    }

    [Fact]
    public void The_touch_port_alone_is_enough_only_for_a_part_that_has_one()
    {
        var all = Recorded.Of(TouchWords(new Trace(), 0xA2FC), names: "s c d o k q");
        var recorded = all with { Probes = [all.Probes[5], all.Probes[4]] };

        Load.Bus(recorded, new CaptureOptions { WantsTouch = true }).Pins.Should().Be("k q");
        Load.Refusal(() => Load.Bus(recorded)).Should().Contain("only 2 of the three");
    }
}

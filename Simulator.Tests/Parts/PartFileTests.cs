using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Parts;

public sealed class PartFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_part_reads_back_the_same_from_its_printed_file()
    {
        foreach (var part in PartCatalog.All)
        {
            var read = PartCatalog.Get(scratch.Write("p.toml", Htm.Run("chips", part.Name, "--toml").Out));

            read.Keys.Bits.Should().Equal(part.Keys.Bits);
            read.Keys.Undefined.Should().Be(part.Keys.Undefined);
            (read with { Name = part.Name, Keys = part.Keys }).Should().Be(part);
        }
    }

    [Fact]
    public void Every_clone_can_be_written_as_a_change_to_the_TM1628()
    {
        foreach (Part clone in CloneTests.Names.Select(name => PartCatalog.Get(name)))
        {
            string text = Htm.Run("chips", clone.Name, "--toml").Out.Replace($"base = \"{clone.Name}\"", "base = \"TM1628\"");

            Part read = PartCatalog.Get(scratch.Write("p.toml", text));

            read.Should().BeEquivalentTo(clone, options => options.ComparingRecordsByMembers()
                .Excluding(part => part.Name).Excluding(part => part.BaseName).Excluding(part => part.Pinout)
                .Excluding(part => part.NamingNote).Excluding(part => part.Notes).Excluding(part => part.Electrical)
                .Excluding(part => part.Protocol));
            read.Protocol.Should().BeSameAs(clone.Protocol);
            (read.Electrical.AllowedSupply.Least, read.Electrical.AllowedSupply.Most, read.Electrical.AllowedPastSupply).Should().Be(
                (clone.Electrical.Supply?.Least, clone.Electrical.Supply?.Most, clone.Electrical.InputPastSupply.Value));
        }
    }

    [Fact]
    public void A_key_map_and_scan_timing_of_ones_own_reach_the_device()
    {
        var chip = new VirtualChip(Clone("""
            name = "X1"
            [keys]
            bytes = [["", "", "", "", "", "", "", "K4/KS2"]]
            [scan]
            slot = "1600us"
            """));
        var host = new BusHost(chip);
        host.Send(0xC0, 0x01);
        host.Send(0x88);
        chip.Press("K4/KS2");
        chip.AdvanceTo(Ms(50));

        chip.PartName.Should().Be("X1");
        host.ReadKeys().Should().Equal(0x80);
        chip.OnTime(1, 1, Ms(1), Ms(1) + Us((7 * 1600) + 528)).Should().Be(Us(100));
    }

    [Fact]
    public void A_limit_of_ones_own_decides_the_verdict()
    {
        string capture = scratch.Write("t.vcd", new Trace().Send("8F").ToVcd());

        Htm.Run("check", capture, "--chip", Clone("[limits]\nclk_pulse_width = \"1us\"")).Exit.Should().Be(0);
        Htm.Run("check", capture, "--chip", Clone("[limits]\nclk_pulse_width = \"1001ns\"")).Exit.Should().Be(1);
    }

    [Theory]
    [InlineData("address_wraps = false", "CD 01 02 03 04", "-- -- -- -- -- -- -- -- -- -- -- -- -- 01")]
    [InlineData("writes_after_read = false", "42 00|C0 01|40|C1 02", "-- 02 -- -- -- -- -- -- -- -- -- -- -- --")]
    [InlineData("read_sets_address_mode = false", "44|42 00|C0 01 02", "02 -- -- -- -- -- -- -- -- -- -- -- -- --")]
    public void An_assumption_about_writing_can_be_reversed(string setting, string traffic, string ram) =>
        new Trace().Send(traffic.Split('|')).Play(Clone($"[behaviour]\n{setting}")).Ram().Should().Be(ram);

    [Theory]
    [InlineData("behaviour.power_on_mode = 1", "8F", true, 1)]
    [InlineData("behaviour.mode_change_blanks = false", "8F|00", true, 0)]
    [InlineData("behaviour.ignores_missing_mode = false\npins.modes = [3]", "8F|00", false, 0)]
    [InlineData("pins = { modes = [3] }", "8F|00", true, 3)]
    public void An_assumption_about_modes_can_be_reversed(string setting, string traffic, bool on, int mode)
    {
        var display = new Trace().Send(traffic.Split('|')).Play(Clone(setting), powerOn: true).Display;

        (display.On, display.Mode).Should().Be((on, mode));
    }

    [Theory]
    [InlineData("[pins]\ngrids = 8", "from 1 to 7")]
    [InlineData("[pins]\nsegments = [17]", "from 1 to 16")]
    [InlineData("[pins]\nsegments = [1, 2]", "needs a SEG3 pin")]
    [InlineData("[pins]\nmodes = []", "other family")]
    [InlineData("[pins]\ngrid = 4", "Did you mean grids?")]
    [InlineData("[keys]\nbytes = [[\"K1/KS1\"]]", "8 bits")]
    [InlineData("[keys]\nbytes = [[\"K1/KS1\", \"K1/KS1\", \"\", \"\", \"\", \"\", \"\", \"\"]]", "two bits")]
    [InlineData("[keys]\nbytes = [[\"K1/KS14\", \"\", \"\", \"\", \"\", \"\", \"\", \"\"]]", "never a grid")]
    [InlineData("[limits]\ndata_hold = \"-1ns\"", "must be a time")]
    [InlineData("[limits]\ndata_hold = 100", "in quotes")]
    [InlineData("[limits]\ninput_low = 0.8", "below input_high")]
    [InlineData("[pins]\nram_bytes = 10", "its RAM holds 5")]
    [InlineData("[pins]\nram_bytes = 13", "multiple")]
    [InlineData("[pins]\nram_bytes = 16", "from 8 to 14")]
    [InlineData("[supply]\nrange = [5.5, 3]", "the least and the most")]
    [InlineData("[supply]\nrange = [3]", "the least and the most")]
    [InlineData("[supply]\ninput_past_supply = \"0.5V\"", "without quotes")]
    [InlineData("[supply]\ninput_past_supply = nan", "in volts")]
    [InlineData("[scan]\nslot = \"0us\"", "must be a time")]
    [InlineData("[scan]\nslot = \"5ms/0\"", "divided")]
    [InlineData("[scan]\nframes_per_scan = 1", "never pulses KS9")]
    [InlineData("[scan]\noscillator = \"0kHz\"", "from 1kHz")]
    public void An_impossible_part_is_refused_with_its_line(string body, string cause)
    {
        string path = Clone(body);

        var outcome = Htm.Run("chips", path);

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Contain($"{path}:4: ").And.Contain(cause);
    }

    [Fact]
    public void Deep_nesting_is_refused_rather_than_overflowing_the_stack() =>
        Htm.Run("chips", Clone("x = " + new string('[', 200_000))).Exit.Should().Be(2);

    [Fact]
    public void A_damaged_part_file_is_run_or_refused_but_never_crashes() =>
        TextDamage.Check(Htm.Run("chips", "HTM1618", "--toml").Out, scratch, path =>
        {
            var chip = new Trace().Send("C0 FF FF", "8F", "42 00 00").Wait(9_000_000).Play(path, powerOn: true);
            chip.WiresNow();
            Assessment.Of(chip);
        });

    private string Clone(string body) => scratch.Write("clone.toml", $"version = 1\nbase = \"TM1628\"\n{body}\n");
}

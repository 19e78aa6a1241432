using System.Text.Json;
using CsCheck;

namespace Htm16xx.Sim.Tests.TwoWire;

public sealed class TwoWireCaptureTests : IDisposable
{
    private const string Digits = "68 06; 6A DB; 6C 4F; 6E 66; 48 31";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_driver_of_the_corpus_passes_with_its_bytes_and_RAM()
    {
        string folder = Outside.Corpus("two-wire");
        var cases = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Path.Combine(folder, "expected.json")));

        cases.Should().NotBeEmpty();
        foreach (JsonElement expected in cases)
        {
            string path = Path.Combine(folder, expected.GetProperty("file").GetString());
            string part = expected.GetProperty("args")[1].GetString();
            CheckResult result = Htm.Check(path, new CheckOptions { Chip = part });

            result.Passed.Should().BeTrue(path);
            result.Chips[0].Ram.Should().Equal(expected.GetProperty("json").GetProperty("state.ram").Deserialize<byte?[]>(), path);
            if (expected.TryGetProperty("bytes", out JsonElement bytes))
                Htm.Run("decode", path, "--chip", part, "--format", "hex").Lines.Should().Equal(bytes.Deserialize<string[]>(), path);
        }
    }

    [Theory]
    [InlineData("TM1650")]
    [InlineData("TM1637")]
    public void Bytes_agree_with_the_sigrok_I2C_decoder(string part)
    {
        string sigrok = Outside.Find("sigrok-cli");
        Gen.Byte.Array[1, 6].Array[100].Holds(1, frames =>
        {
            var script = new Script(part);
            Array.ForEach(frames, script.Send);
            string path = scratch.Write("bus.vcd", script.Vcd());

            Outcome theirs = Outside.Run(sigrok, "-i", path, "-P", "i2c:scl=CLK:sda=DIO:address_format=unshifted", "-A", "i2c=addr-data");
            Outcome ours = Htm.Run("decode", path, "--chip", part, "--format", "hex");

            byte[] expected = [.. theirs.Lines.Where(line => line.Contains("Address") || line.Contains("Data"))
                .Select(line => Convert.ToByte(line.TrimEnd()[^2..], 16))
                .Select(value => part == "TM1650" ? value : Convert.ToByte(string.Concat($"{value:B8}".Reverse()), 2))];
            expected.Should().HaveCount(frames.Sum(frame => frame.Length), theirs.Error);
            Convert.FromHexString(string.Concat(ours.Lines).Replace(" ", "")).Should().Equal(expected);
        });
    }

    [Theory]
    [InlineData("TM1637", Script.Clock)]
    [InlineData("TM1650", Digits)]
    public void The_I2C_decoders_output_is_read_as_a_log(string part, string frames)
    {
        string capture = scratch.Write("bus.vcd", new Script(part).Send(frames).Vcd());
        Outcome printed = Outside.Run("sigrok-cli", "-i", capture, "-P", "i2c:scl=CLK:sda=DIO", "-A", "i2c=addr-data");

        Htm.Run("decode", scratch.Write("log.txt", printed.Out), "--chip", part, "--format", "hex")
            .Lines.Should().Equal(frames.Split("; "));
    }

    [Theory]
    [InlineData("TM1637", "40\nC0 06 DB 4F 66\n8A\n42 F5\n")]
    [InlineData("TM1640", "40\nC0 06 DB 4F 66\n8A\n")]
    [InlineData("TM1650", "68 06\n6A DB\n6C 4F\n6E 66\n48 31\n4F 65\n")]
    [InlineData("TM1650", "104 6\n106 219\n108 79\n110 102\n72 49\n")]
    [InlineData("TM1650", "tx: 0x68 0x06\ntx: 0x6A 0xDB\ntx: 0x6C 0x4F\ntx: 0x6E 0x66\ntx: 0x48 0x31\n")]
    [InlineData(null, "68 06\n6A DB\n6C 4F\n6E 66\n48 31\n")]
    public void A_byte_log_is_played_on_two_wires(string? part, string log)
    {
        ChipResult chip = Check(log, part).Chips.Single();

        chip.Findings.Should().BeEmpty();
        chip.Ram.Take(4).Should().Equal(0x06, 0xDB, 0x4F, 0x66);
        chip.Brightness.Should().Be(2);
    }

    [Theory]
    [InlineData("TM1637", Script.Clock)]
    [InlineData("TM1640", Script.Clock)]
    [InlineData("TM1650", Digits)]
    public void The_pins_and_the_part_are_found_beside_an_I2C_bus(string part, string frames)
    {
        Script rtc = new Script("TM1650").Send("D0 00; D1 12 34 56; D0 00; D1 13 34 56");
        string path = scratch.Write("bus.vcd", Script.VcdOf((rtc, "D0", "D1"), (new Script(part).Send(frames), "D3", "D2")));

        JsonElement result = Htm.Run("check", path, "--json").Json;

        result.GetProperty("chip").GetString().Should().Be(part);
        result.GetProperty("signals").GetProperty("clk").GetString().Should().Be("D3");
        result.GetProperty("findings").EnumerateArray().Should().BeEmpty();
    }

    [Fact]
    public void Two_modules_on_one_clock_are_both_checked()
    {
        Script second = new Script("TM1637").Send("40; C0 3F 3F 3F 3F; 8F");
        string capture = Script.VcdOf((new Script("TM1637").Send(Script.Clock), "D0", "D1"), (second, "D0", "D2"));

        CheckResult result = Check(capture, "TM1637");

        result.Chips.Select(chip => chip.Panel.Text).Should().Equal("12:34", "0000");
        result.Chips.SelectMany(chip => chip.Findings).Should().BeEmpty();
    }

    [Theory]
    [InlineData("D0 00; D1 12 34 56; D0 00; D1 13 34 56")] // a clock chip
    [InlineData("4E 0C; 4E 08; 4E 2D; 4E 29")] // an LCD's port expander
    [InlineData("78 00 AE; 78 40 01 02 03; 78 00 AF")] // an OLED
    [InlineData("6C 0E; 6D 07 FF; 6C 0E; 6D 07 FE")] // an angle sensor, at a TM1650 digit's address
    [InlineData("68 12 4D; 68 28 CC; 68 33 C0")] // a power manager, likewise
    [InlineData("42 12 80; 42 11 01; 42 0C 04")] // a camera, whose address is a TM1637's read command
    [InlineData("40 FE; 40 FD; 40 FB")] // a port expander
    public void An_I2C_bus_never_passes(string frames)
    {
        var script = new Script("TM1650").Send(frames);
        foreach (string path in new[] { scratch.Write("a.vcd", script.Vcd("SCL", "SDA")), scratch.Write("b.vcd", script.Vcd("D0", "D1")) })
        {
            Htm.Run("check", path).Exit.Should().NotBe(0);
            foreach (string part in new[] { "TM1637", "TM1640", "TM1650" })
                Htm.Run("check", path, "--chip", part).Exit.Should().NotBe(0, part);
        }
    }

    [Fact]
    public void A_TM1650_may_share_its_bus() =>
        Check(new Script("TM1650").Send($"D0 00; D1 12 34; D0 00; D1 12 34; D0 00; D1 12 35; {Digits}").Vcd("SCL", "SDA"), "TM1650")
            .Chips[0].Findings.Should().OnlyContain(finding => finding.Severity == Severity.Note);

    [Theory]
    [InlineData("TM1637", "TM1640", Script.Clock, "garbled-traffic", "for a TM1637")]
    [InlineData("TM1640", "TM1637", "44; C0 06; 44; C1 5B; 44; C2 4F; 8A", "garbled-traffic", "for a TM1640")]
    [InlineData("TM1650", "TM1637", Digits, "garbled-traffic", "for a TM1650")]
    [InlineData("TM1650", "TM1637", Script.Clock, "bit-order", "highest bit")]
    [InlineData("TM1637", "TM1650", Digits, "bit-order", "lowest bit")]
    [InlineData("TM1637", "TM1637", "40 C0 06 5B 4F 66 8A", "garbled-traffic", "no STOP")]
    [InlineData("TM1637", "TM1637", "40; C0; 06; 5B; 4F; 66; 8A", "garbled-traffic", "between an address and its data")]
    public void Broken_traffic_gets_one_diagnosis(string sentAs, string part, string frames, string rule, string text)
    {
        Finding only = Check(new Script(sentAs).Send(frames).Vcd(), part).Chips[0].Findings.Single(finding => finding.PartOf is null);

        (only.Rule, only.Severity).Should().Be((rule, Severity.Error));
        only.Message.Should().Contain(text);
    }

    [Fact]
    public void A_bus_with_no_chip_on_it_fails()
    {
        Finding only = Check(new Script("TM1637", hasChip: false).Send(Script.Clock).Vcd(), "TM1637").Chips[0].Findings.Single();

        (only.Rule, only.Severity, only.Count).Should().Be(("missing-ack", Severity.Error, 7));
    }

    [Fact]
    public void A_spike_on_DIO_in_any_clock_of_a_data_byte_is_never_a_clean_pass()
    {
        const int MovesBeforeData = (1 + 27 + 4) + (1 + 27);
        for (int bit = 0; bit < 8; bit++)
        {
            var script = new Script("TM1637").Send(Script.Clock);
            int afterRise = MovesBeforeData + (3 * (bit + 1));
            bool level = script.Moves[afterRise - 2].High;
            script.Moves.InsertRange(afterRise, [(false, !level), (false, level)]);

            Check(script.Vcd(), "TM1637").Passed.Should().BeFalse($"of bit {bit}");
        }
    }

    [Fact]
    public void A_capture_that_starts_anywhere_in_a_frame_gets_no_more_than_a_note()
    {
        for (int clocks = 0; clocks < 45; clocks++)
        {
            var script = new Script("TM1637").Send($"C0 06 DB 4F 66; {Script.Clock}");
            script.Moves.RemoveRange(0, 1 + (3 * clocks));

            Check(script.Vcd(), "TM1637").Chips[0].Findings.Where(finding => finding.Severity > Severity.Note).Should().BeEmpty();
        }
    }

    [Theory]
    [InlineData("TM1637", Script.Clock + "; 42 F5")]
    [InlineData("TM1640", Script.Clock)]
    [InlineData("TM1650", Digits + "; 4F 65")]
    public void A_recording_passes_by_itself_and_against_its_capture(string part, string frames)
    {
        string capture = scratch.Write("bus.vcd", new Script(part).Send(frames).Vcd());
        string other = scratch.Write("other.vcd", new Script(part).Send(frames.Replace("66", "6D")).Vcd());
        string golden = scratch.PathOf("golden.vec");

        Htm.Run("record", capture, "--chip", part, "-o", golden).Exit.Should().Be(0);

        Htm.Run("test", golden).Exit.Should().Be(0);
        Htm.Run("test", golden, "--capture", capture).Exit.Should().Be(0);
        Htm.Run("test", golden, "--capture", other).Exit.Should().Be(1);
    }

    [Theory]
    [InlineData("40; C0 06 5B 4F 66 8A", true)]
    [InlineData("40; C0 06 5B 4F 66 8A; 8F", false)]
    [InlineData("40; C0 06 5B 4F 88", false)]
    [InlineData("40; C0 06 5B 4F 66 6D", false)]
    public void A_display_command_that_only_ever_follows_the_digits_lacks_its_STOP(string frames, bool isWarned) =>
        Check(new Script("TM1637").Send(frames).Vcd(), "TM1637").Chips[0].Findings.Select(finding => finding.Rule)
            .Should().Equal(isWarned ? ["missing-stop"] : Array.Empty<string>());

    [Fact]
    public void Frames_that_never_have_a_STOP_are_warned_of()
    {
        var script = new Script("TM1637");
        foreach (string frame in $"{Script.Clock}; {Script.Clock}".Split(';'))
        {
            // The last clock leaves DIO high instead, ready for the next START.
            script.Send(frame).Moves.RemoveAt(script.Moves.Count - 1);
            script.Moves[^2] = (false, true);
        }

        Check(script.Vcd(), "TM1637").Chips[0].Findings.Should().ContainSingle(finding => finding.Severity == Severity.Warning)
            .Which.Message.Should().StartWith("no frame ends with a STOP");
    }

    [Theory]
    [InlineData("TM1640", "40; C0 3C 42 A5 81 A5 99 42 3C; 8F")]
    [InlineData("TM1640", "40; C0 00 00 00 00 00 00 00 00; 8F")]
    [InlineData("TM1640", "C0 3D 42 A5 81 A5 99 42 3C; C0 7F 42 A5 81 A5 99 42 3C")]
    [InlineData("TM1637", "40; C0 3F 06 5B 4F 66 6D 00; 8F")]
    public void A_frame_of_72_clocks_is_put_down_to_the_right_part(string part, string frames) =>
        Htm.Run("decode", scratch.Write("bus.vcd", new Script(part).Send(frames).Vcd()), "--format", "hex")
            .Lines.Should().Equal(frames.Split("; "));

    [Fact]
    public void A_guessed_TM1640_may_be_a_TM1637_without_its_ACK_clock() =>
        Htm.Run("check", scratch.Write("bus.vcd", new Script("TM1640").Send(Script.Clock).Vcd())).Out
            .Should().Contain("lack the ninth clock");

    [Fact]
    public void Another_devices_two_lines_are_refused_with_the_option_that_helps_and_their_text_is_disowned()
    {
        string path = scratch.Write("bus.vcd", new Script("TM1650").Send("D0 00; D1 12 34 56; D0 00; D1 13 34 56").Vcd("D0", "D1"));

        Htm.Run("check", path).Error.Should().Contain("no STB, like a TM1637, name it with --chip");
        Htm.Run("show", path, "--chip", "TM1637", "--clk", "D0", "--dio", "D1").Out.Should().Contain("None of this can be trusted");
    }

    private CheckResult Check(string text, string part) => Htm.Check(scratch.Write("input", text), new CheckOptions { Chip = part });
}

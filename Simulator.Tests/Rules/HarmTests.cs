using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Rules;

/// <summary>A finding's level follows the harm, and one cause gives one finding.</summary>
public class HarmTests
{
    private const string Zeros14 = " 00 00 00 00 00 00 00 00 00 00 00 00 00 00";
    private const string Ones14 = " FF FF FF FF FF FF FF FF FF FF FF FF FF FF";

    [Theory]
    [InlineData("TM1628", "C0" + Zeros14 + " 00 00", "note address-overrun")]
    [InlineData("TM1628", "C0" + Zeros14 + " 00 01", "warning address-overrun")]
    [InlineData("HTM1628", "C0" + Ones14 + " FF FF", "note address-overrun")]
    [InlineData("HTM1628", "CF 01", "note address-out-of-range")]
    [InlineData("HTM1628", "D0 01", "warning address-out-of-range")]
    [InlineData("TM1628", "CE 01", "warning address-out-of-range")]
    [InlineData("TM1638", "D0 00", "note address-out-of-range")]
    [InlineData("TM1638", "D0 00|D0 01|D0 00|40|8F", "warning address-out-of-range")]
    [InlineData("TM1638", "C0" + Zeros14 + " 00 00 00", "note address-overrun")]
    [InlineData("TM1638", "C0 3F" + Zeros14 + " 00 00", "warning address-overrun")]
    [InlineData("TM1620", "C0" + Zeros14, "")]
    [InlineData("TM1620", "C0" + Ones14, "note address-overrun")]
    [InlineData("TM1620", "CC 3F", "warning address-out-of-range")]
    [InlineData("TM1630", "C9 3F", "")]
    [InlineData("TM1630", "CA 3F", "warning address-out-of-range")]
    [InlineData("TM1638", "03|40", "warning unsupported-command")]
    [InlineData("TM1638", "03|41|40|8F", "error unsupported-command")]
    [InlineData("TM1620", "03", "error unsupported-command")]
    [InlineData("TM1630", "01|8F|03", "")]
    [InlineData("HTM1616", "00|C0" + Ones14 + "|8F", "")]
    [InlineData("HTM1628", "00|C9 FC|8F", "warning hidden-data")]
    [InlineData("HTM1628", "00|C9 E4|8F", "")]
    [InlineData("TM1628", "03|8F|00", "note mode-change-blanks")]
    [InlineData("TM1638", "44|C0|40|44 01 02", "warning data-without-address; fixed-address-burst")]
    public void Traffic_gives_a_finding_at_this_level(string part, string traffic, string expected) =>
        new Trace().Send(traffic.Split('|')).Play(part).Verdict().Should().Be(expected);

    [Fact]
    public void The_message_is_of_the_gravest_place_and_the_count_of_all()
    {
        Finding finding = new Trace().Send("40", "D0 00", "D1 01", "D2 00", "8F").Play().Finding("address-out-of-range");

        (finding.Count, finding.Places.Single().Transaction).Should().Be((3, 3));
    }

    [Theory]
    [InlineData(19_900, Severity.Note)]
    [InlineData(20_000, Severity.Warning)]
    public void Unknown_RAM_matters_from_20_ms_and_so_does_a_blanked_display(long microseconds, Severity level)
    {
        new Trace().Send("8F").Wait(1000 * microseconds).Play(powerOn: true).Finding("display-on-before-clear").Severity.Should().Be(level);
        new Trace().Send("03", "8F", "00").Wait(1000 * microseconds).Play("TM1628").Finding("mode-change-blanks").Severity
            .Should().Be(level);
    }

    [Theory]
    [InlineData("qyf", "")]
    [InlineData("led-and-key", "display-on-before-clear")]
    [InlineData(null, "display-on-before-clear")]
    public void LEDs_that_a_named_board_does_not_wire_count_for_nothing(string? board, string rules)
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { Board = board });
        var host = new BusHost(chip);
        for (int address = 0; address < 16; address += 2)
            host.Send((byte)(0xC0 + address), 0);
        host.Send(0x8F);
        chip.Advance(Ms(100));

        string.Join(' ', chip.Findings.Select(finding => finding.Rule)).Should().Be(rules);
    }

    [Theory]
    [InlineData(1, true, "note partial-byte")]
    [InlineData(7, true, "warning partial-byte")]
    [InlineData(1, false, "warning partial-byte")]
    public void A_stray_clock_is_a_note_only_before_the_first_command(int clocks, bool isFirst, string expected) =>
        new Trace().Send(isFirst ? [] : ["40"]).Open().Bits(0, clocks).Close().Send("40", "8F").Play().Verdict().Should().Be(expected);

    [Fact]
    public void A_short_wait_explains_its_margin_and_a_short_pulse_its_period()
    {
        new Trace { ReadWait = 800 }.Send("42 00").Play().Verdict().Should().Be("error read-wait; read-wait-margin");
        new Trace { Low = 300, High = 300, Setup = 150 }.Send("40").Play().Verdict().Should().Be("error clk-pulse-width; clk-frequency");
    }

    [Fact]
    public void A_symptom_with_a_cause_of_its_own_too_is_not_folded()
    {
        var trace = new Trace { Low = 450, High = 450, Setup = 200 }.Send("40", "8F");
        trace.Open().Bits(0, 1).Wait(-200).Bits(0x20, 7).Close();

        trace.Play().Verdict().Should().Be("error clk-pulse-width, warning clk-frequency");
    }

    [Fact]
    public void Ignoring_a_cause_brings_its_symptoms_back() =>
        Assessment.Of(new Trace { ReadWait = 800 }.Send("42 00").Play(), [RuleBook.Get("read-wait")]).Findings
            .Select(finding => (finding.Rule, finding.PartOf)).Should().Equal(("read-wait-margin", null));

    [Theory]
    [InlineData("", 4, "")]
    [InlineData("", 1, "")]
    [InlineData("C0", 5, " 00")]
    public void A_spike_on_STB_inside_a_byte_is_one_error(string before, int bits, string after)
    {
        Trace trace = new Trace().Send("40").Open().Bytes(before).Bits(0x8F, bits).Wait(300).Set(Pins.Stb, true).Wait(50)
            .Set(Pins.Stb, false);
        trace.Bits(0x8F >> bits, 8 - bits).Bytes(after).Close();

        Assessment.Of(trace.Play()).Findings.Where(finding => finding.PartOf is null).Select(finding => finding.Message)
            .Should().Equal("STB was high for 50 ns; the limit is 1 us");
    }

    [Theory]
    [InlineData(8, 1_000_000L, "", TimingVerdict.Unproven)]
    [InlineData(7, 1_000_000L, "error clk-to-stb", TimingVerdict.Fail)]
    [InlineData(8, null, "error clk-to-stb, warning partial-byte", TimingVerdict.Fail)]
    public void CLK_rising_with_STB_is_no_error_if_it_may_have_come_second(int bits, long? rateHz, string expected, TimingVerdict verdict)
    {
        var trace = new Trace { Low = 4000, High = 4000, Setup = 2000 };
        trace.Open().Bits(0x8F, bits).Wait(4000).Set(Pins.Clk, false).Wait(2000).Set(Pins.Dio, true).Wait(2000);
        ChipModel chip = trace.Set(Pins.Clk, true).Set(Pins.Stb, true).Play(sampling: Sampling.Exact with { RateHz = rateHz });

        chip.Verdict(Severity.Warning).Should().Be(expected);
        chip.Timing("clk-to-stb").Verdict.Should().Be(verdict);
    }
}

using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Rules;

public class ProtocolRuleTests
{
    private const string Clear14 = "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00";
    private const string Clear16 = Clear14 + " 00 00";

    [Theory]
    [InlineData("TM1620", "03", "unsupported-command")]
    [InlineData("HTM1630", "03", "unsupported-command")]
    [InlineData("TM1630", "03", "")]
    [InlineData("TM1638", "00", "unsupported-command")]
    [InlineData("TM1638", "41", "unsupported-command")]
    [InlineData("TM1638", "43", "unsupported-command")]
    [InlineData("TM1616", "42 FF", "unsupported-command")]
    [InlineData("TM1638", "48", "test-mode")]
    [InlineData("TM1638", "42 00 00 00 00 FF", "key-over-read")]
    [InlineData("TM1639", "42 00 00 00", "key-over-read")]
    [InlineData("HTM1639", "42 00 00 00 00", "")]
    [InlineData("TM1638", "42 08 00 00 00", "implausible-key-bits")]
    [InlineData("TM1628", "42 FF FF FF FF FF", "implausible-key-bits")]
    [InlineData("TM1638", "42 11 00 00 00", "key-chord-short")]
    [InlineData("TM1638", "42 21 00 00 00", "")]
    [InlineData("TM1628", "07", "reserved-bits")]
    [InlineData("TM1638", "50", "reserved-bits")]
    [InlineData("TM1638", "A8", "reserved-bits")]
    [InlineData("TM1638", "D0 01", "address-out-of-range")]
    [InlineData("TM1638", "D0", "")]
    [InlineData("TM1628", "CE 01", "address-out-of-range")]
    [InlineData("TM1628", Clear16, "address-overrun")]
    [InlineData("TM1638", Clear16, "")]
    [InlineData("TM1638", "CF 01 02", "address-overrun")]
    [InlineData("TM1638", "44|C0 01 02", "fixed-address-burst")]
    [InlineData("TM1638", "46 00|C0 01 02", "fixed-address-burst")]
    [InlineData("TM1638", "C0|40 01", "data-without-address")]
    [InlineData("TM1628", "03|8F|00", "mode-change-blanks")]
    [InlineData("TM1628", "03|8F|00|8F", "")]
    [InlineData("TM1628", "03|8F|03", "")]
    [InlineData("TM1628", "8F|00", "")]
    [InlineData("HTM1628", "03|8F|00", "")]
    [InlineData("TM1628", "00|C8 01|8F", "hidden-data")]
    [InlineData("TM1628", "00|8F|C8 01", "hidden-data")]
    [InlineData("TM1628", "00|C8 01|80", "")]
    [InlineData("TM1628", "01|C8 01|8F", "")]
    [InlineData("TM1628", "CC 01|8F", "")]
    [InlineData("TM1638", "8F", "")]
    [InlineData("TM1638", "C0 01", "")]
    public void Traffic_in_mid_run_gives_exactly_this_finding(string part, string traffic, string rule) =>
        string.Join(' ', new Trace().Send(traffic.Split('|')).Play(part).Rules()).Should().Be(rule);

    [Theory]
    [InlineData("TM1638", "8F|" + Clear16, "display-on-before-clear")]
    [InlineData("TM1638", Clear16 + "|8F", "")]
    [InlineData("TM1638", Clear16, "display-never-on")]
    [InlineData("TM1638", "42 00 00 00 00", "")]
    [InlineData("TM1616", "00|44|C0 00|C2 00|C4 00|C6 00|8F", "")]
    [InlineData("TM1628", Clear14 + "|8F|00", "mode-change-blanks")]
    public void Traffic_from_power_on_gives_exactly_this_finding(string part, string traffic, string rule) =>
        string.Join(' ', new Trace().Send(traffic.Split('|')).Play(part, powerOn: true).Rules()).Should().Be(rule);

    [Fact]
    public void Unknown_RAM_on_show_is_timed_from_the_display_command_to_the_last_byte_cleared()
    {
        var trace = new Trace().Open().Bytes("8F");
        long from = trace.Now;
        long to = trace.Close().Wait(5_000_000).Open().Bytes(Clear16).Now;

        var finding = trace.Close().Wait(9_000_000).Play(powerOn: true).Finding("display-on-before-clear");

        (finding.First, finding.Places[0].Value).Should().Be((Ns(from), Ns(to - from).Picoseconds));
    }

    [Fact]
    public void One_clock_past_the_key_bits_is_an_over_read_at_that_bit()
    {
        var chip = new Trace().Open().Bytes("42 00 00 00 00").Bits(1, 1).Close().Play();

        chip.Rules().Should().Equal("key-over-read");
        chip.Finding("key-over-read").Places[0].Place.Should().Match<Place>(place => place.Byte == 6 && place.Bit == 0);
    }

    [Fact]
    public void A_chord_that_stays_down_counts_once() =>
        new Trace().Send("42 11 00 00 00", "42 11 00 00 00", "42 00 00 00 00", "42 11 00 00 00").Play()
            .Finding("key-chord-short").Count.Should().Be(2);

    [Theory]
    [InlineData(false, 0, "truncated-capture")]
    [InlineData(true, 1, "stb-never-high display-never-on")]
    public void A_transaction_open_at_the_first_sample_runs_only_from_power_on(bool powerOn, int transactions, string rule)
    {
        var chip = new Trace().Set(Pins.Stb, false).Bytes("C0 3F").Close().Play(powerOn: powerOn);

        chip.Port.Transactions.Should().Be(transactions);
        chip.Ram().Should().StartWith(powerOn ? "3F" : "--");
        chip.Rules().Should().Equal(rule.Split(' '));
    }

    [Fact]
    public void A_transaction_cut_by_the_end_keeps_its_whole_bytes()
    {
        var chip = new Trace().Open().Bytes("C0 3F").Bits(0, 3).Play();

        chip.Ram().Should().StartWith("3F --");
        chip.Rules().Should().Equal("truncated-capture");
    }

    [Fact]
    public void The_rule_book_is_in_the_order_of_its_identifiers() =>
        RuleBook.All.Select(rule => rule.Id).Should().Equal(Enum.GetValues<RuleId>());
}

using static Htm16xx.Sim.Tests.Support.Bench;

namespace Htm16xx.Sim.Tests.Device;

/// <summary>The TM1638's sheet: bits are taken on rising CLK, lowest first; PWCLK is 400 ns, tWAIT 1 us, and the clock 1 MHz.</summary>
public class SpiHostTests
{
    private static readonly byte[][] Refresh = [[0x40], [0xC0, 0x66, 0x00, 0x5B, .. new byte[13]], [0x8C]];
    private static readonly byte[] Ones = [0xFF, 0xFF, 0xFF, 0xFF];

    // K3/KS1 is bit 0 of the first byte, and K1/KS8 bit 6 of the fourth.
    private static readonly byte[] Pressed = [0x01, 0x00, 0x00, 0x40];

    private readonly VirtualChip chip = new("TM1638", new ChipOptions { Board = "led-and-key" });

    public static TheoryData<int, BitOrder> Settings =>
        [.. Enumerable.Range(0, 4).SelectMany(mode => new[] { (mode, BitOrder.Lsb), (mode, BitOrder.Msb) })];

    private IEnumerable<string> Rules => chip.Findings.Where(finding => finding.PartOf is null).Select(finding => finding.Rule);

    [Theory]
    [MemberData(nameof(Settings))]
    public void Sigrok_reads_the_bytes_back_with_the_same_settings(int mode, BitOrder order)
    {
        string sigrok = Outside.Find("sigrok-cli");
        using var scratch = new Scratch();
        string path = scratch.PathOf("spi.vcd");
        using (chip.LogVcd(path))
        {
            Write(new SpiHost(chip, mode, order, 2_000_000), [0xC1, 0x35, 0x80], [0x8D]);
            chip.Advance(Us(1));
        }

        string first = order == BitOrder.Lsb ? "lsb" : "msb";
        string decoder = $"spi:cs=STB:clk=CLK:mosi=DIO:cpol={mode / 2}:cpha={mode % 2}:bitorder={first}-first";
        Outcome decoded = Outside.Run(sigrok, "-i", path, "-P", decoder, "-A", "spi=mosi-transfer");

        decoded.Lines.Should().Equal("spi-1: C1 35 80", "spi-1: 8D");
    }

    [Theory]
    [InlineData(3, 1_000_000, 2)]
    [InlineData(3, 999_999, 2)]
    [InlineData(3, 250_000, 0)]
    [InlineData(3, 100, 0)]
    [InlineData(0, 250_000, 0)]
    public void Right_settings_show_the_text_read_the_keys_and_find_nothing(int mode, long rateHz, int gapMicroseconds)
    {
        var spi = new SpiHost(chip, mode, BitOrder.Lsb, rateHz);
        Write(spi, Refresh);

        chip.Panel.Text.Should().Be("42");
        ReadKeys(spi, Us(gapMicroseconds), () => spi.Transfer(Ones)).Should().Equal(Pressed);
        ReadKeys(spi, Us(gapMicroseconds), () => spi.Read(4)).Should().Equal(Pressed);
        chip.Findings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(0, BitOrder.Lsb, 1_000_000, "")]
    [InlineData(3, BitOrder.Msb, 1_000_000, "bit-order")]
    [InlineData(0, BitOrder.Msb, 1_000_000, "bit-order")]
    [InlineData(2, BitOrder.Lsb, 1_000_000, "data-hold")]
    [InlineData(3, BitOrder.Lsb, 1_000_100, "clk-frequency")]
    [InlineData(3, BitOrder.Lsb, 1_250_000, "clk-frequency")]
    [InlineData(3, BitOrder.Lsb, 1_260_000, "clk-pulse-width")]
    public void A_write_with_wrong_settings_is_found(int mode, BitOrder order, long rateHz, string rules)
    {
        Write(new SpiHost(chip, mode, order, rateHz), Refresh);

        string.Join(' ', Rules).Should().Be(rules);
    }

    [Fact]
    public void In_mode_1_the_chip_takes_each_bit_a_clock_late()
    {
        // The idle high comes first, so E0 83 arrives as C1 07.
        Write(new SpiHost(chip, 1, BitOrder.Lsb, 500_000), [0xE0, 0x83]);

        chip.Ram[1].Should().Be(0x07);
        chip.Findings.Select(finding => finding.Rule).Should().Contain("data-hold");
    }

    [Fact]
    public void Zeros_one_place_off_are_not_blamed_on_STB()
    {
        Write(new SpiHost(chip, 1, BitOrder.Lsb, 500_000), [0x40], [0xC0, .. new byte[16]]);

        chip.Findings.Single(finding => finding.Rule == "garbled-traffic").Message.Should().Contain("one place off");
    }

    [Theory]
    [InlineData(3, 1_000_000, 0, "read-wait")]
    [InlineData(3, 1_000_000, 499, "read-wait")]
    [InlineData(3, 1_000_000, 500, "read-wait-margin")]
    [InlineData(3, 500_000, 0, "read-wait-margin")]
    [InlineData(0, 1_000_000, 10_000, "read-wait")]
    public void The_wait_ends_at_the_first_falling_edge(int mode, long rateHz, int gapNanoseconds, string rule)
    {
        var spi = new SpiHost(chip, mode, BitOrder.Lsb, rateHz);
        ReadKeys(spi, SimTime.FromNanoseconds(gapNanoseconds), () => spi.Transfer(Ones));

        Rules.Should().Equal(rule);
    }

    [Fact]
    public void Zeros_sent_through_the_resistor_hide_the_keys()
    {
        var spi = new SpiHost(chip, 3, BitOrder.Lsb, 500_000);

        ReadKeys(spi, Us(2), () => spi.Transfer(new byte[4])).Should().Equal(new byte[4]);
        Rules.Should().Equal("dio-not-released");
    }

    [Fact]
    public void Without_a_resistor_only_a_half_duplex_read_is_right()
    {
        var spi = new SpiHost(chip, 3, BitOrder.Lsb, 500_000) { MosiIsDirect = true };

        ReadKeys(spi, Us(2), () => spi.Read(4)).Should().Equal(Pressed);
        Rules.Should().BeEmpty();
        ReadKeys(spi, Us(2), () => spi.Transfer(Ones));
        Rules.Should().Equal("bus-contention");
    }

    [Fact]
    public void STB_raised_after_each_byte_is_found()
    {
        Write(new SpiHost(chip, 3, BitOrder.Lsb, 500_000), [.. Refresh.SelectMany(bytes => bytes).Chunk(1)]);

        Rules.Should().Contain("stb-per-byte");
    }

    [Fact]
    public void A_high_through_the_resistor_does_not_wait_for_the_pull_up()
    {
        var loaded = new VirtualChip("TM1638", new ChipOptions { Board = "led-and-key", PullUpOhms = 100_000 });
        Write(new SpiHost(loaded, 3, BitOrder.Lsb, 1_000_000), Refresh);

        loaded.Panel.Text.Should().Be("42");
        loaded.Findings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(-1, BitOrder.Lsb, 1, "mode")]
    [InlineData(4, BitOrder.Lsb, 1, "mode")]
    [InlineData(3, (BitOrder)2, 1, "bitOrder")]
    [InlineData(3, BitOrder.Lsb, 0, "rateHz")]
    [InlineData(3, BitOrder.Lsb, 100_000_001, "rateHz")]
    public void Impossible_settings_are_refused(int mode, BitOrder order, long rateHz, string name) =>
        Assert.Throws<ArgumentOutOfRangeException>(name, () => new SpiHost(chip, mode, order, rateHz));

    [Fact]
    public void A_two_wire_part_is_refused() =>
        Assert.Throws<InputException>(() => new SpiHost(new VirtualChip("TM1637"), 3, BitOrder.Lsb, 1))
            .Message.Should().Contain("two-wire");

    private static void Write(SpiHost spi, params byte[][] transactions)
    {
        foreach (byte[] bytes in transactions)
        {
            spi.Select();
            spi.Transfer(bytes);
            spi.Deselect();
        }
    }

    private byte[] ReadKeys(SpiHost spi, SimTime gap, Func<byte[]> read)
    {
        chip.Press("K3/KS1");
        chip.Press("K1/KS8");
        chip.Advance(SimTime.FromMilliseconds(20));
        spi.Select();
        spi.Transfer(0x42);
        chip.Advance(gap);
        byte[] keys = read();
        spi.Deselect();
        return keys;
    }
}

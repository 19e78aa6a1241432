using CsCheck;
using Htm16xx.Sim.Tests.Captures.Fixtures;
using Htm16xx.Sim.Tests.Reference;

namespace Htm16xx.Sim.Tests.Rules;

/// <summary>Traffic that is wrong as a whole gets its one cause and never passes. Legal traffic never gets an error.</summary>
public class DiagnosisTests
{
    private static readonly (string Name, Func<byte[][], PinChange[]> Break, string Rule, string Says)[] Faults =
    [
        ("highest bit first", sent => Edges(sent.Select(bytes => bytes.Select(Reversed).ToArray())), "bit-order", "highest bit"),
        ("STB after each byte", sent => Edges(sent.SelectMany(bytes => bytes.Chunk(1))), "stb-per-byte", "STB rises"),
        ("STB after each command", sent =>
            Edges(sent.SelectMany(bytes => new[] { bytes[..1], bytes[1..] }).Where(bytes => bytes.Length > 0)),
            null, ""),
        ("highest bit first, and STB after each byte", sent => Edges(sent.SelectMany(bytes => bytes.Select(Reversed).Chunk(1))),
            "bit-order", "STB rises after every byte"),
        ("STB stuck low", sent => Edges([[.. sent.SelectMany(bytes => bytes)]]), "garbled-traffic", "STB stays low"),
        ("seven clocks", sent => Edges(sent, clocks: 7), "garbled-traffic", "7 clocks"),
        ("nine clocks", sent => Edges(sent, clocks: 9), "garbled-traffic", "9 clocks"),
        ("DIO stuck high", sent => Levels(sent, levels => levels | Pins.Dio), "garbled-traffic", "DIO is stuck high"),
        ("DIO stuck low", sent => Levels(sent, levels => levels & ~Pins.Dio), "garbled-traffic", "DIO is stuck low"),
        ("DIO inverted", sent => Levels(sent, levels => levels ^ Pins.Dio), "garbled-traffic", "DIO is inverted"),
        ("CLK inverted", sent => Levels(sent, levels => levels ^ Pins.Clk), "garbled-traffic", ""),
        ("STB inverted", sent => Levels(sent, levels => levels ^ Pins.Stb), "garbled-traffic", "STB is inverted"),
        ("CLK stuck", sent => Levels(sent, levels => levels | Pins.Clk), "garbled-traffic", "CLK is stuck"),
    ];

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Good_firmware_broken_in_any_of_these_ways_never_passes(string name) => Firmware(ReferencePart.Named(name)).Holds(6, sent =>
    {
        Findings(name, Edges(sent)).Where(finding => finding.Severity > Severity.Note).Should().BeEmpty();
        foreach ((string fault, Func<byte[][], PinChange[]> broken, string rule, string? says) in Faults)
        {
            IReadOnlyList<Finding> findings = Findings(name, broken(sent));
            Finding[] causes = [.. findings.Where(finding => finding is { Severity: Severity.Error, PartOf: null })];

            causes.Should().NotBeEmpty(fault);
            if (rule is not null)
                causes.Should().Contain(cause => cause.Rule == rule && cause.Message.Contains(says), fault);
        }
    }, sent => string.Join('|', sent.Select(Convert.ToHexString)));

    [Theory]
    [MemberData(nameof(ReferencePart.Names), MemberType = typeof(ReferencePart))]
    public void Legal_traffic_however_little_or_odd_gets_no_error_and_no_diagnosis(string name) =>
        Gen.Select(Traffic.Legal(ReferencePart.Named(name), 1, 8), Gen.OneOf<long?>(null, 12_000_000, 24_000_000)).Holds(40, input =>
        {
            // Mode 0 again and again is what a DIO stuck low gives too.
            string zeros = string.Concat(input.Item1.Transfers.Select(transfer => transfer.Bytes is [0] ? '0' : '-'));
            if (zeros.Contains("000"))
                return;
            PinChange[] changes = input.Item1.Changes();

            Findings(name, input.Item2 is long rate ? TrafficEdges.Sampled(changes, rate) : changes, input.Item2)
                .Should().NotContain(finding => finding.Severity == Severity.Error || finding.Rule == "stalled-bus");
        });

    [Fact]
    public void Another_devices_bytes_never_pass() => Gen.Byte.Array[1, 12].Array[12, 40].Holds(60, sent =>
        Findings("TM1638", Edges(sent)).Should().Contain(finding => finding.Severity == Severity.Error));

    [Fact]
    public void A_slow_analyzer_is_blamed_and_the_firmware_is_not() =>
        Gen.Select(Firmware(ReferencePart.Named("TM1638")), Gen.Long[520_000, 900_000]).Holds(40, input =>
        {
            (byte[][] sent, long rate) = input;
            var trace = new Trace { StbHigh = 10_000 }.Send([.. sent.Select(Convert.ToHexString)]);

            Findings("TM1638", TrafficEdges.Sampled(trace.Changes, rate), rate).Where(finding => finding.PartOf is null)
                .Should().ContainSingle(finding => finding.Severity > Severity.Note).Which.Message.Should().Contain("sampled too slowly");
        });

    [Theory]
    [InlineData("42 00 00 00 00|42 00 00 00 00|42 01 00 00 00")]
    [InlineData("88|89|8A|8F|80")]
    [InlineData("C0 3F")]
    [InlineData("44|C3 01")]
    [InlineData("C0 00 00 00|C0 00 00 00|C0 00 00 00")]
    [InlineData("C0|44 3F|C1|44 00|C2|44 5B|C3|44 C0")]
    [InlineData("8F|90|91|92")]
    [InlineData("40|D0 3F|8F")]
    public void Firmware_that_does_one_thing_or_slips_is_not_diagnosed(string traffic) =>
        new Trace().Send(traffic.Split('|')).Play().Verdict(Severity.Error).Should().BeEmpty();

    [Fact]
    public void Zeros_do_not_hide_lone_bytes_that_are_no_commands() =>
        new Trace().Send("03|FC|00|60|00|DA|00|F2|00|00|00|00|00".Split('|')).Play().Verdict(Severity.Error)
            .Should().Contain("garbled-traffic");

    [Fact]
    public void One_digit_sent_highest_bit_first_with_STB_after_each_byte_is_found() =>
        new Trace().Send("03", "FC", "03", "60", "03", "DA").Play().Finding("bit-order").Message.Should().Contain("after every byte");

    [Fact]
    public void Seven_clocks_are_not_taken_for_the_bit_order() =>
        Findings("TM1638", Edges([[0xC0, 0x3F], [0xC0, 0x06], [0xC0, 0x5B], [0xC0, 0x4F]], clocks: 7))
            .Single(finding => finding.PartOf is null).Message.Should().Contain("7 clocks");

    [Theory]
    [InlineData(4_000_000)]
    [InlineData(8_000_000)]
    [InlineData(24_000_000)]
    public void SPI_mode_2_is_named_when_an_analyzer_puts_DIO_and_CLK_in_one_sample(long rate) =>
        Firmware(ReferencePart.Named("TM1638")).Holds(10, sent =>
        {
            var trace = new Trace().Wait(7);
            foreach (byte[] bytes in sent)
            {
                trace.Open();
                foreach (int bit in bytes.SelectMany(value => Enumerable.Range(0, 8).Select(place => value >> place & 1)))
                    trace.Wait(5).Set(Pins.Dio, bit == 1).Wait(2008).Set(Pins.Clk, false).Wait(2013).Set(Pins.Clk, true);
                trace.Close();
            }

            Findings("TM1638", TrafficEdges.Sampled(trace.Changes, rate), rate).Where(finding => finding.PartOf is null)
                .Should().ContainSingle(finding => finding.Severity == Severity.Error).Which.Fix.Should().Contain("mode 3");
        });

    [Theory]
    [InlineData(10_000_000, "STB never")]
    [InlineData(50_000, null)]
    public void Writes_far_apart_under_one_STB_are_a_stall(long pause, string? says) =>
        Stall(new Trace().Open().Bytes("C0 3F").Wait(pause).Bytes("C0 06").Wait(pause).Bytes("C0 5B").Play()).Should().Be(says);

    [Fact]
    public void An_STB_that_is_low_throughout_is_refused_as_that() =>
        Check(Recorded.Of(new Trace().Set(Pins.Stb, false).Bytes("40 C0 3F 8F"))).Error.Should()
            .ContainAll("STB is already low", "32 clocks", "stuck");

    [Fact]
    public void One_clock_too_many_at_each_end_is_only_a_partial_byte()
    {
        var trace = new Trace();
        foreach (string bytes in new[] { "40", "C0 01 02 03 04 05 06 07 08", "8F", "40", "8F" })
            trace.Open().Bytes(bytes).Bits(1, 1).Close();

        trace.Play().Verdict().Should().Be("warning partial-byte");
    }

    [Fact]
    public void Timing_is_not_put_down_to_the_bit_order() => new Trace { ClkToStb = 500 }.Send("02", "03 FC", "F1").Play().Verdict()
        .Should().Be("error clk-to-stb, error bit-order; unsupported-command; data-without-address");

    [Fact]
    public void Reads_split_from_their_command_are_found_among_good_writes() =>
        new Trace().Send("40", "C0 3F", "8F", "42", "FF FF FF FF").Play().Finding("stb-per-byte").Message.Should().Contain("key bytes");

    [Theory]
    [InlineData("FF|FF FF|FF", "DIO stops")]
    [InlineData("00|00 00|00", "DIO stops")]
    [InlineData("00|00", null)]
    public void DIO_stopping_is_a_stall(string traffic, string? says) =>
        Stall(new Trace().Send(["03", "40", "C0 01", "8F", "40", "C0 02", "8F", .. traffic.Split('|')]).Play("TM1628")).Should().Be(says);

    [Theory]
    [InlineData(true, false, "40", "STB stays")]
    [InlineData(false, false, "40", null)]
    [InlineData(true, true, "40", null)]
    [InlineData(true, false, "F9", null)]
    public void Clocks_with_STB_high_are_a_stall_only_if_nothing_else_explains_them(bool isAlone, bool wasShared, string first,
        string? says)
    {
        Trace trace = new Trace().Send("40").Bytes(wasShared ? "40" : "").Send("8F").Bytes(first + " C0 00 00 00 00 00 00 00");

        Stall(trace.PlayInto(new ChipModel(PartCatalog.Get("TM1638"), new ChipSetup { IsAloneOnBus = isAlone }))).Should().Be(says);
    }

    [Theory]
    [InlineData(20, "PASS: 0 errors, 0 warnings, 1 note\nNot checked: 160 of 168 clocks (95%)")]
    [InlineData(21, "PASS: 0 errors, 1 warning, 0 notes\nNot checked: 168 of 176 clocks (95%)")]
    public void What_a_cut_hides_is_counted_and_is_a_stall_if_no_transaction_is_that_long(int bytes, string expected) =>
        Check(Recorded.Of(new Trace().Set(Pins.Stb, false).Bytes(new string('5', 2 * bytes)).Close().Send("8F"), 100_000_000))
            .Out.Should().Contain(expected);

    [Theory]
    [InlineData(1_000_000, "", 0)]
    [InlineData(1_000_000, "--require-proof", 1)]
    [InlineData(1_000_000, "--require-proof --ignore clk-pulse-width,data-setup,data-hold", 0)]
    [InlineData(100_000_000, "--require-proof", 0)]
    public void Proof_is_required_only_on_request(long rateHz, string options, int exit) =>
        Check(Recorded.Of(new Trace { Setup = 1000 }.Send("40", "8F"), rateHz), $"--sample-rate {rateHz} {options}").Exit.Should().Be(exit);

    [Theory]
    [InlineData("CS SCK MOSI", "F8 00", "", 2)]
    [InlineData("CS SCK MOSI", "C0 00 10 00 FF FF FF FF|C0 00 10 20 FF FF FF FF", "", 2)]
    [InlineData("CS SCK MOSI", "C0 00 10 00 FF FF FF FF|C0 00 10 20 FF FF FF FF", "--stb CS", 0)]
    [InlineData("STB CLK DIO", "C0 00 10 00 FF FF FF FF|C0 00 10 20 FF FF FF FF", "", 0)]
    [InlineData("CS SCK MOSI", "C0 3F", "", 0)]
    [InlineData("CS SCK MOSI", "40|C0 3F 00 00 00 00 00", "", 0)]
    public void The_names_of_SPI_are_no_proof_of_this_bus(string names, string traffic, string options, int exit) =>
        Check(Recorded.Of(new Trace().Send(traffic.Split('|')), names: names), options).Exit.Should().Be(exit);

    [Fact]
    public void The_device_counts_transactions_and_reports_pins_that_made_none()
    {
        var chip = new VirtualChip("TM1638");
        for (int edge = 0; edge < 16; edge++)
            chip.SetClk(chip.Now + Bench.Us(1), edge % 2 == 1);

        (chip.Transactions, chip.Findings.Single().Rule).Should().Be((0, "garbled-traffic"));
        new BusHost(chip).Send(0x40);
        (chip.Transactions, chip.Findings.Count).Should().Be((1, 0));
    }

    [Theory]
    [InlineData("version 1", "expect display off", 0)]
    [InlineData("version 1", "expect no finding garbled-traffic", 1)]
    [InlineData("version 1", "expect finding garbled-traffic", 0)]
    [InlineData("version 2", "expect display off", 1)]
    public void In_a_version_1_vector_a_new_rule_counts_only_if_it_is_named(string version, string expectation, int exit)
    {
        using var scratch = new Scratch();

        Htm.Run("test", scratch.Write("a.vec", $"{version}\nchip TM1638\nsend FF\nsend FF FF\n{expectation}")).Exit.Should().Be(exit);
    }

    private static string Stall(ChipModel chip) =>
        Assessment.Of(chip).Findings.SingleOrDefault(each => each.Rule == "stalled-bus")?.Message[..9];

    private static Outcome Check(Recorded recorded, string options = "")
    {
        using var scratch = new Scratch();
        string path = scratch.Write("bus.vcd", Save.Vcd(recorded));
        return Htm.Run(["check", path, "--chip", "TM1638", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }

    // A few refreshes of real digits, as a burst or an address at a time, with or without key reads.
    private static Gen<byte[][]> Firmware(ReferencePart part) => Gen.Select(
        Gen.OneOf<byte>(0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F).Array[4].Array[2, 4],
        Gen.Bool,
        Gen.Bool,
        Gen.Byte[0x88, 0x8F],
        (displays, isFixed, readsKeys, control) => displays.SelectMany(digits => (IEnumerable<byte[]>)
        [
            .. part.Modes.TakeLast(1).Select(mode => new[] { (byte)mode }),
            [(byte)(isFixed ? 0x44 : 0x40)],
            .. isFixed
                ? digits.Select((digit, n) => new[] { (byte)(0xC0 + (2 * n)), digit })
                : [[0xC0, .. digits.SelectMany(digit => new byte[] { digit, 0 })]],
            [control],
            .. readsKeys && part.KeyBytes > 0 ? [[0x42, .. new byte[part.KeyBytes]]] : Array.Empty<byte[]>(),
        ]).ToArray());

    private static IReadOnlyList<Finding> Findings(string part, PinChange[] changes, long? rateHz = null)
    {
        var chip = new ChipModel(PartCatalog.Get(part), new ChipSetup());
        chip.Judge(Sampling.Exact with { RateHz = rateHz });
        chip.Apply(changes);
        return Assessment.Of(chip).Findings;
    }

    private static byte Reversed(byte value) => Convert.ToByte(new string([.. $"{value:B8}".Reverse()]), 2);

    private static PinChange[] Levels(byte[][] sent, Func<ulong, ulong> change) =>
        TrafficEdges.Settled(Edges(sent).Select(each => each with { Levels = change(each.Levels) }));

    private static PinChange[] Edges(IEnumerable<byte[]> sent, int clocks = 8)
    {
        var trace = new Trace();
        foreach (byte[] bytes in sent)
        {
            trace.Open();
            foreach (byte value in bytes)
                trace.Bits(value, clocks).Wait(2000);
            trace.Close();
        }

        return trace.Changes;
    }
}

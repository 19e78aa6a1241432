namespace Htm16xx.Sim.Tests.Waveforms;

/// <summary>
/// The scan, measured in dumped files against the datasheets' figures. Times are nanoseconds, good to the file's rounding.
/// </summary>
public class ScanDumpTests
{
    private const double HtmSlot = 2_680_000 / 7.0, HtmEightGridSlot = 4_000_000 / 9.0, TitanSlot = 528_000;

    private static readonly int[] Sixteenths = [1, 2, 4, 10, 11, 12, 13, 14];

    // Part, grids, slot, key pulse, frame.
    public static TheoryData<string, int, double, double, double> Scans => new()
    {
        { "HTM1628", 4, HtmSlot, 44_000, (4 * HtmSlot) + 440_000 },
        { "HTM1628", 5, HtmSlot, 44_000, (5 * HtmSlot) + 440_000 },
        { "HTM1628", 6, HtmSlot, 44_000, (6 * HtmSlot) + 440_000 },
        { "HTM1628", 7, HtmSlot, 44_000, 3_120_000 },
        { "HTM1638", 8, HtmEightGridSlot, HtmEightGridSlot / 8, 4_000_000 },
        { "TM1628", 4, TitanSlot, 66_000, 2_640_000 },
        { "TM1628", 5, TitanSlot, 66_000, 3_168_000 },
        { "TM1628", 6, TitanSlot, 66_000, 3_696_000 },
        { "TM1628", 7, TitanSlot, 66_000, 4_224_000 },
        { "TM1638", 8, TitanSlot, 66_000, 4_752_000 },
        { "TM1649", 8, TitanSlot, 66_000, 4_752_000 },
    };

    [Theory]
    [MemberData(nameof(Scans))]
    public void Frame_slots_duties_and_key_pulses_have_their_datasheet_lengths(string part, int grids, double slot, double pulse,
        double frame)
    {
        for (int brightness = 0; brightness < 8; brightness++)
        {
            var dump = Dump.Of(Showing(grids, "00", brightness), $"--chip {part} --from 10ms --to 50ms");
            var first = dump.Pulses("GRID1", "0");
            (first[1].Start - first[0].Start).Should().BeCloseTo(Round(frame), 1);
            double frameStart = first[0].Start - (slot / 16);
            for (int grid = 1; grid <= grids; grid++)
            {
                var sinking = dump.Pulses($"GRID{grid}", "0").First(each => each.Start > frameStart);
                sinking.Start.Should().BeCloseTo(Round(first[0].Start + ((grid - 1) * slot)), 1);
                sinking.Length.Should().BeCloseTo(Round(slot * Sixteenths[brightness] / 16), 1);
            }

            // With RAM dark, a SEG pin carries only its key pulse. Titan's ten lines take two frames.
            double scan = part == "TM1628" ? 2 * frame : frame;
            long ks1 = dump.Pulses("SEG1", "1")[0].Start;
            Math.IEEERemainder(ks1 - frameStart - (grids * slot), frame).Should().BeApproximately(0, 2);
            for (int line = 1; line <= (grids == 8 ? 8 : 10); line++)
            {
                var pulses = dump.Pulses($"SEG{line}", "1").Where(each => each.Start >= ks1).ToArray();
                double offset = part == "TM1628" && line > 8 ? frame + ((line - 9) * pulse) : (line - 1) * pulse;
                pulses[0].Start.Should().BeCloseTo(Round(ks1 + offset), 1);
                pulses[0].Length.Should().BeCloseTo(Round(pulse), 1);
                (pulses[1].Start - pulses[0].Start).Should().BeCloseTo(Round(scan), 1);
            }
        }
    }

    [Fact]
    public void A_row_stays_on_the_SEG_pins_for_its_whole_slot()
    {
        var dump = Dump.Of(Showing(8, "00", 0).Send("C2 00 01"), "--chip TM1638 --from 4752us --to 9504us");

        dump.Pulses("SEG9", "1").Should().Equal((4_752_000 + 528_000, 528_000));
    }

    [Theory]
    [InlineData("--fosc 550kHz", 1_560_000, HtmSlot / 32)]
    [InlineData("--fosc 137.5kHz", 6_240_000, HtmSlot / 8)]
    [InlineData("--phase 1ms", 3_120_000, 2_120_000 + (HtmSlot / 16))]
    public void The_oscillator_scales_the_scan_and_the_phase_moves_it(string option, long frame, double firstSink)
    {
        var sinking = Dump.Of(Showing(7, "00", 0), $"--chip HTM1628 --from 5ms --to 30ms {option}").Pulses("GRID1", "0");

        (sinking[1].Start - sinking[0].Start).Should().Be(frame);
        (sinking[0].Start % frame).Should().Be(Round(firstSink));
    }

    [Theory]
    [InlineData("HTM1628", 7, "3119.999s", "3120.001s", 3_120_000_000_000)]
    [InlineData("HTM1638", 8, "3999.999s", "4000.001s", 4_000_000_000_000)]
    [InlineData("HTM1638", 8, "359999.999s", "360000.001s", 360_000_000_000_000)]
    public void The_millionth_frame_and_hour_100_start_on_time(string part, int grids, string from, string to, long start)
    {
        var dump = Dump.Of(Showing(grids, "00", 0).Send("C0 01"), $"--chip {part} --from {from} --to {to}");

        dump.Pulses("SEG1", "1")[^1].Start.Should().Be(start);
    }

    [Theory]
    [InlineData(4, "SEG12 SEG13 SEG14")]
    [InlineData(5, "SEG12 SEG13 GRID5")]
    [InlineData(6, "SEG12 GRID6 GRID5")]
    [InlineData(7, "GRID7 GRID6 GRID5")]
    public void A_shared_pin_works_under_the_name_that_the_mode_gives_it(int grids, string active)
    {
        var dump = Dump.Of(Showing(grids, "FF", 7), "--chip HTM1628 --from 10ms --to 20ms --signals SEG12-14,GRID5-7");

        dump.Names.Where(name => dump[name].Count > 1).Should().BeEquivalentTo(active.Split(' '));
        dump.Names.Where(name => dump[name].Count == 1).Should().OnlyContain(name => dump[name][0].Value == (name[0] == 'S' ? "0" : "1"));
    }

    [Fact]
    public void What_was_never_written_is_x()
    {
        var dump = Dump.Of(new Trace().Wait(1_000_000).Send("C0 01", "8F"), "--chip TM1638 --to 10ms");

        string[] names = ["SEG1", "SEG9", "GRID1", "RAM_00", "RAM_01", "BRIGHTNESS", "DISPLAY_ON"];
        names.Select(name => dump.At(name, 100_000)).Should().Equal("x", "x", "x", "xxxxxxxx", "xxxxxxxx", "xxx", "x");
        names.Select(name => dump.At(name, 4_852_000)).Should().Equal("1", "x", "0", "00000001", "xxxxxxxx", "111", "1");
    }

    [Theory]
    [InlineData("--press K3/KS1 --press K3/KS3", "1")]
    [InlineData("--press K3/KS1 --press K2/KS3", "0")]
    [InlineData("--press K3/KS1 --press K3/KS3 --board led-and-key", "0")]
    public void Two_keys_on_a_K_line_join_their_SEG_pins_unless_there_are_diodes(string options, string seg3) =>
        Dump.Of(Showing(8, "00", 7).Send("C0 01"), $"--chip TM1638 --to 10ms {options}").At("SEG3", 4_852_000).Should().Be(seg3);

    [Fact]
    public void DOUT_falls_100_ns_and_rises_300_ns_after_the_clock()
    {
        var dump = Dump.Of(new Trace().Wait(10_000_000).Send("42 02 00 00 00"), "--chip TM1638 --press K2/KS1");

        long[] falls = [.. dump.Pulses("CLK", "0").Skip(8).Select(low => low.Start)];
        dump["DOUT"].Should()
            .Equal((0, "1"), (falls[0] + 100, "0"), (falls[1] + 300, "1"), (falls[2] + 100, "0"), (dump["STB"][^1].Time, "1"));
    }

    [Fact]
    public void A_touched_pad_reaches_the_BIN_pins_after_125_ms()
    {
        var dump = Dump.Of(new Trace().Send("80"), "--chip TM1649 --oms grounded --press KEY3@10ms..500ms --to 1s --signals bin3-0");

        long[] times = [134_999_999, 135_000_000, 999_000_000];
        times.Select(time => string.Concat(dump.Names.Select(pin => dump.At(pin, time)))).Should().Equal("1111", "0101", "1111");
    }

    [Fact]
    public void Open_drain_writes_z_for_released_outputs_only()
    {
        var dump = Dump.Of(Showing(8, "00", 7), "--chip TM1638 --from 5ms --to 15ms --open-drain");

        new[] { "SEG1", "GRID1", "DOUT", "STB" }.Select(name => string.Concat(dump[name].Select(change => change.Value).Distinct().Order()))
            .Should().Equal("1z", "0z", "z", "1");
    }

    internal static Trace Showing(int grids, string everyByte, int brightness) => new Trace()
        .Send(grids == 8 ? [] : [$"0{grids - 4}"])
        .Send("40", "C0" + string.Concat(Enumerable.Repeat(everyByte, grids == 8 ? 16 : 14)), $"{0x88 + brightness:X2}");

    private static long Round(double nanoseconds) => (long)Math.Round(nanoseconds);
}

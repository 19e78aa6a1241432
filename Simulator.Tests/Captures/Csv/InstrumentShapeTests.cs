using System.Globalization;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Tests.Captures.Fixtures;
using Htm16xx.Sim.Tests.Captures.Text;

namespace Htm16xx.Sim.Tests.Captures.Csv;

/// <summary>One capture at 2 MHz, written as each kind of instrument writes it.</summary>
public class InstrumentShapeTests
{
    private const double Step = 5e-7;

    private static readonly Recorded Bus = Recorded.Of(new Trace().Send("40", "C0 3F 06", "8F"), 2_000_000);

    private static readonly string[] Settings =
        ["Record Length,2.5e+03,", "Sample Interval,5e-07,s", ",,", "Source,NAME,", "Vertical Units,V,", "Probe Atten,1.0e+01,"];

    private static readonly Dictionary<string, (string Heading, Func<int, string> Row)> Shapes = new()
    {
        ["hex without a prefix"] = ("Time[s], Data[Hex]", n => $"{n * Step:F15}, {Packed(n):X}"),
        ["hex with idle lines high"] = ("Time[s], Data[Hex]", n => $"{n * Step:F9}, {0xB8 | Packed(n):x}"),
        ["hex that looks decimal"] = ("Time[s], Data[Hex]", n => $"{n * Step:F9}, {Packed(n) << 3:X}"),
        ["hex with a prefix"] = ("Time[s], Data[Hex]", n => $"{n * Step:F9}, 0x{Packed(n):X4}"),
        ["binary"] = ("Time[s], Data[Bin]", n => $"{n * Step:F9}, {Packed(n):B}"),
        ["binary in groups"] = ("Time[s], Data[Bin]", n => $"{n * Step:F9}, 0b0000 {Packed(n):B4}"),
        ["binary in groups without a prefix"] = ("Time[s], Data[Bin]", n => $"{n * Step:F9}, 0000 {Packed(n):B4}"),
        ["highs that go off the scale"] = ("Time,A,B,C\n(us),(V),(V),(V)", n => $"{n * 0.5:F1}," + string.Join(',', Enumerable.Range(0, 3)
            .Select(line => n > 9 && Volts(n, line) > 5.01 ? (n % 2 == 0 ? "\u221E" : "Infinity") : $"{Volts(n, line):F2}"))),
        ["decimal"] = ("Time (us);Port (dec)", n => $"{n * 0.5:F1};{Packed(n) << 9}"),
        ["a lone column of numbers"] = ("Time [s],Digital", n => $"{n * Step:F9},{248 + Packed(n)}"),
        ["a lone column of bits"] = ("Time [s],Digital", n => $"{n * Step:F9},{Packed(n):B8}"),
        ["pods in scientific form"] = ("Time(s),D7-D0,D15-D8,t0 = 0s, tInc = 5e-07,", n => $"{n * Step:E6},0.000000E+00,{Packed(n):E6},,"),
        ["pods without times"] = ("D7-D0,D15-D8,t0 = 0s, tInc = 5e-07,", n => $"{Packed(n):E6},0.000000E+00,,"),
        ["pods with a start and an increment"] =
            ("X,D7-D0,D15-D8,Start,Increment,\nSequence,,,0.0e+00,5.000000e-07", n => $"{n},0x{Packed(n):X2},0x00,"),
        ["decimal commas"] = ("Time;Channel A;Channel B;Channel C\r\n(us);(V);(V);(V)\r\n",
            n => $"{n * 0.5:F8};{Volts(n, 0):F8};{Volts(n, 1):F8};{Volts(n, 2):F8}".Replace('.', ',')),
        ["a pod in decimal with a start"] = ("X,D15-D0,Start,Increment,\nSequence,,0,5e-07", n => $"{n},{Packed(n) << 8},"),
        ["a pod beside volts"] = ("x-axis,1,D0-D7\nsecond,Volt,", n => $"{n * Step:E6},0.031,{Packed(n) << 2}"),
        ["a pod in bare hex"] = ("Time [s],D[7:0]", n => $"{n * Step:F9},{0xF0 | (Packed(n) << 1):X2}"),
        ["times that count down"] = ("#,Time(ms),CH1(mV),CH2(mV),CH3(mV)", n => $"{n},{-n * 0.0005:F7},{Millivolts(n)}"),
        ["an interval among the settings"] = ("Channel\t\t  :,CH1\nFrequency\t  :,F=  ?\nTime interval\t\t  :,0.50uS\n\n"
            + "index,CH1_Voltage(mV),CH2_Voltage(mV),CH3_Voltage(mV)", n => $"{n},{Millivolts(n)}"),
        ["an interval with its unit first"] = ("Sample Period (ns),500\nCH1 (mV),CH2 (mV),CH3 (mV)", Millivolts),
        ["settings beside the samples"] = (null, n => string.Join(',', Enumerable.Range(0, 3).Select(line =>
            $"{(Settings.ElementAtOrDefault(n) ?? ",,").Replace("NAME", $"CH{line + 1}")},{n * Step,16:F12},{Volts(n, line),10:F5},"))),
        ["a time for each channel"] = ("Time,CH1,Time,CH2,Time,CH3",
            n => string.Join(',', Enumerable.Range(0, 3).Select(line => $"{n * Step:E4},{Volts(n, line):F2}"))),
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_shape_gives_the_same_edges_and_rate(string shape)
    {
        Loaded loaded = Load.Bus(Save.Text(TextOf(shape)));

        loaded.Changes.ShouldBe(Bus.Changes());
        loaded.Sampling.RateHz.Should().Be(2_000_000);
        loaded.Notes.Should().NotContainMatch("*cut off*").And.NotContainMatch("*left out*");
    }

    [Theory]
    [InlineData("pods in scientific form", "D8 D9 D10")]
    [InlineData("a pod beside volts", "D2 D3 D4")]
    [InlineData("hex without a prefix", "Data[0] Data[1] Data[2]")]
    [InlineData("settings beside the samples", "CH1 CH2 CH3")]
    public void Channels_have_the_instruments_names(string shape, string pins) => Load.Bus(Save.Text(TextOf(shape))).Pins.Should().Be(pins);

    [Fact]
    public void Whole_volts_are_not_packed_lines() =>
        Reading.Of("Time [s],CH1\n0.1,0\n0.2,5\n0.3,0\n0.4,5\n").Reader.Channels.Should().Equal([new Channel(0, "CH1", IsAnalog: true)],
            (found, wanted) => (found.Name, found.IsAnalog) == (wanted.Name, wanted.IsAnalog));

    [Fact]
    public void A_packed_cell_that_is_no_number_is_refused_with_its_line() =>
        Reading.Refusal(TextOf("decimal").Replace("\n20.0;", "\n20.0;1F")).Should().Contain("in:42: ").And.Contain("1F");

    [Fact]
    public void Falling_times_without_rising_row_numbers_are_refused() =>
        Reading.Refusal("Time [s],A,B\n0.003,1,1\n0.002,0,1\n0.001,1,0\n0.000,0,0\n").Should().Contain("time runs backwards");

    [Theory]
    [InlineData("0.1,2.50025\n0.2,0.5\n0.3,2.50025\n0.4,2.53", false)]
    [InlineData("0.1,2.50025\n0.2,0.50000\n0.3,2.50025\n0.4,2.53", true)]
    [InlineData("0.1,2.50025\n0.2,0.5\n0.3,2.50025\n0.4,2.", true)]
    [InlineData("0.1,2.5\n0.2,3.125e-02\n0.3,3.125e-02\n0.4,3.125e-0", true)]
    public void A_short_last_cell_is_cut_only_if_the_column_has_none_like_it(string rows, bool isCut) =>
        Reading.Of("x-axis,2\nsecond,Volt\n" + rows).Reader.Notes.Exists(note => note.Contains("cut off")).Should().Be(isCut);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Sigroks_times_are_dropped_where_dedup_made_them_count_rows(bool countsRows)
    {
        var rows = Bus.Moments().Select((sample, row) => $"{(countsRows ? row : sample) * 500},{string.Join(',', Levels((int)sample))}\n");

        Loaded loaded = Load.Bus(Save.Text("; CSV generated by libsigrok 0.6.0\n; Channels (3/8): STB, CLK, DIO\n; Samplerate: 2 MHz\n"
            + "nanoseconds,logic,logic,logic\n" + string.Concat(rows)));

        loaded.Changes.Select(change => change.Levels).Should().Equal(Bus.Changes().Select(change => change.Levels));
        loaded.Sampling.HasTiming.Should().Be(!countsRows);
        loaded.Notes.Any(note => note.Contains("dedup")).Should().Be(countsRows);
    }

    public static string TextOf(string shape)
    {
        (string heading, Func<int, string> row) = Shapes[shape];
        return string.Join('\n', Enumerable.Range(0, (int)Bus.Samples).Select(row).Prepend(heading).OfType<string>()) + "\n";
    }

    private static IEnumerable<int> Levels(int sample) => Bus.Probes.Select(probe => probe.IsHighAt(sample) ? 1 : 0);

    private static int Packed(int sample) => Levels(sample).Select((level, bit) => level << bit).Sum();

    private static double Volts(int sample, int line) => (Bus.Probes[line].IsHighAt(sample) ? 5 : 0.04) + (sample % 3 * 0.02);

    private static string Millivolts(int sample) =>
        string.Join(',', Enumerable.Range(0, 3).Select(line => (1000 * Volts(sample, line)).ToString("F2", CultureInfo.InvariantCulture)));
}

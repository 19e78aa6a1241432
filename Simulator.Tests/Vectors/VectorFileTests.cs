using System.Text;

using CsCheck;

namespace Htm16xx.Sim.Tests.Vectors;

public sealed class VectorFileTests : IDisposable
{
    private const string Head = "version 1\nchip TM1638\n";

    private const string Everything = """
        version 1
        chip TM1649
        board inline
        | version = 1
        | [[digit]]
        | common = "GRID1"
        | segments = ["SEG1", "SEG2", "SEG3", "SEG4", "SEG5", "SEG6", "SEG7", "SEG8"]
        | [leds]
        | "door open" = "SEG9/GRID1"
        fosc 500kHz
        phase 1ms
        bounce 1ms
        vdd 5V
        levels 0V 5V
        allow partial-byte
        clock 250kHz
        timing setup 300ns sample 2500ns
        sample-rate 24MHz
        send C0 BF 01 00*14 bits 10
        send 8A
        at 1s
        press K0/KS1 KEY2
        wait 0.2s
        read 4
        touch-read
        release
        stb 0
        bytes 44
        dio z
        stb 1
        expect text "0."
        expect leds "door open"
        expect ram 01: 01 xx 00*2
        expect keys 08 00 00 00
        expect touch A1FD
        expect pin STB 1 BIN2 1
        expect pulse GRID1 low 132us within 1%
        expect period GRID2 4.752ms
        expect finding partial-byte 1 time
        expect no findings
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("", ": holds no statement")]
    [InlineData("# note\nchip TM1638", ":2: a vector starts with its format version")]
    [InlineData("version 3\nnew-statement", ":1: this vector is of version 3, and this htm16xx reads up to version 2")]
    [InlineData("version 1\nsend 40", ": names no part")]
    [InlineData("version 1\nchip TM1683\nsend 40", ":2: unknown part 'TM1683'. Did you mean TM1638")]
    [InlineData(Head + "send 40", ": expects nothing")]
    [InlineData(Head + "snd 40", ":3: 'snd' is not expected here. Did you mean send?")]
    [InlineData(Head + "expect txet \"1\"", ":3: 'txet' is not expected here. Did you mean text?")]
    [InlineData(Head + "timing clk-lo 1us", ":3: 'clk-lo' is not expected here. Did you mean clk-low?")]
    [InlineData(Head + "expect finding read-wiat", ":3: unknown rule 'read-wiat'. Did you mean read-wait?")]
    [InlineData(Head + "send C0 1FF", ":3: '1FF' is not expected here")]
    [InlineData(Head + "send", ":3: the line sends nothing")]
    [InlineData(Head + "send 00*4097", ":3: '00*4097' is not expected here")]
    [InlineData(Head + "wait 5", ":3: '5' is not expected here. Write a time")]
    [InlineData(Head + "wait -5ms", ":3: '-5ms' is not expected here")]
    [InlineData(Head + "wait 1,500ms", ":3: '1,500ms' is not expected here")]
    [InlineData(Head + "expect text HELLO 42", ":3: '42' is not expected here")]
    [InlineData(Head + "expect text \"HELLO", ":3: a quote is not closed")]
    [InlineData(Head + "expect ram 0F: 00 00", ":3: the bytes run to address 10")]
    [InlineData(Head + "expect leds SEG1/GRID1", ":3: SEG1/GRID1 is part of a digit")]
    [InlineData(Head + "expect pin SEG11 1", ":3: this part has no pin 'SEG11'")]
    [InlineData(Head + "press K0/KS1", ":3: TM1638 has no key K0/KS1")]
    [InlineData(Head + "touch-read", ":3: TM1638 has no touch port")]
    [InlineData(Head + "chip TM1628", ":3: 'chip' was already given on line 2")]
    [InlineData(Head + "send 40\nboard qyf", ":4: 'board' is a setting")]
    [InlineData(Head + "levels 0V 3V\nsend 40", ":3: levels are judged against the supply")]
    [InlineData(Head + "timing setup 3us\nsend 40", ":4: setup is longer than a whole clock")]
    [InlineData(Head + "board inline\n| version = 1\n# note\n| nmae = \"x\"\nsend 40", ":6: ")]
    [InlineData(Head + "| version = 1", ":3: a line that starts with |")]
    [InlineData(Head + "wait 2ms\nat 1ms\nexpect no findings", ":4: 1 ms has passed")]
    [InlineData(Head + "wait 1000h\nwait 1000h\nexpect no findings", ":4: the vector runs past the limit of 50 days")]
    [InlineData(Head + "stb 0\nsend 40\nexpect no findings", ":4: STB is already low")]
    [InlineData(Head + "release K1/KS1\nexpect no findings", ":3: K1/KS1 is not held")]
    [InlineData(Head + "replay gone.vcd\nexpect no findings", ":3: ")]
    public void A_wrong_file_is_refused_with_its_line(string text, string message)
    {
        string path = scratch.Write("wrong.vec", text);

        var outcome = Htm.Run("test", path);

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().StartWith($"htm16xx: {path}{message}");
    }

    [Fact]
    public void Too_much_traffic_is_refused_before_any_is_run()
    {
        string line = "send" + string.Concat(Enumerable.Repeat(" 00*4096", 1000)) + "\n";

        Htm.Run("test", scratch.Write("huge.vec", Head + line + line)).Error.Should()
            .Contain(":4: a vector is limited to 50 million clocks");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void It_is_read_as_people_type_and_save_it(string name)
    {
        const string Text = "# \u6d4b\u8bd5\r\nVERSION 1\r\nChip\ttm1638\r\n\r\n  Send 0xC0, 0x3f, 0 6#comment\r\nSEND 8f\r\nat 1,5 ms\r\n"
            + "wait 2 \u00b5s\r\nexpect ram 3F 00 06 --\r\nExpect Text \u201cOI??????\u201d\r\n";
        var encoding = Encoding.GetEncoding(name);
        string path = scratch.Write("saved.txt", [.. encoding.GetPreamble(), .. encoding.GetBytes(Text)]);

        Htm.Run("test", path).Exit.Should().Be(0);
        Htm.Run("check", path).Out.Should().Contain("2 transactions in 1.502 ms");
    }

    [Fact]
    public void Every_statement_runs() => Htm.Run("test", scratch.Write("all.vec", Everything)).Out.Should().Contain("(10 expectations)");

    [Fact]
    public void A_damaged_file_gives_a_result_or_a_clear_error() => TextDamage.Check(Everything, scratch, path =>
    {
        var options = new RunOptions();
        Sim.Vectors.VectorRun.Run(Sim.Vectors.VectorFile.Read(path, options), options);
    });

    [Fact]
    public void Shuffled_statements_and_extreme_values_give_a_result_or_a_clear_error()
    {
        string[] lines = Everything.Split('\n'),
            body = [.. lines.Skip(14), "clk 0", "clk 1", "bin2 0", "bytes 42 FF", "read 9 driving", "timing clk-low 0"];
        string[] values = ["0", "1", "1ps", "1s", "1200h", "1Hz", "1GHz", "4096", "100%", "FF*4096"];
        Gen<string> withExtremeValue =
            Gen.Select(Gen.OneOf(body), Gen.OneOf(values), (line, value) => line[..(line.LastIndexOf(' ') + 1)] + value);
        int ran = 0;

        int tried = Gen.Frequency((11, Gen.OneOf(body)), (1, withExtremeValue)).Array[1, 12].Holds(300, chosen =>
        {
            string text = string.Join('\n', [.. lines.Take(14), .. chosen, "expect no findings"]);

            var outcome = Htm.Run("test", scratch.Write("shuffled.vec", text));

            Assert.True(outcome.Error is "" || outcome.Error.Contains("shuffled.vec:"), $"{outcome.Error}\n{text}");
            ran += outcome.Exit < 2 ? 1 : 0;
        });

        ran.Should().BeGreaterThan(tried / 10);
    }
}

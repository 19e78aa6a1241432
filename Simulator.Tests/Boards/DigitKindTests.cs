namespace Htm16xx.Sim.Tests.Boards;

/// <summary>Digits of 14 and 16 segments, and dot matrices.</summary>
public sealed class DigitKindTests : IDisposable
{
    public const string Mixed = """
        version = 2

        [[digit]]
        common = "GRID1"
        segments = ["SEG1", "SEG2", "SEG3", "SEG4", "SEG5", "SEG6", "SEG7", "SEG8",
                    "SEG9", "SEG10", "SEG11", "SEG12", "SEG13", "SEG14", "SEG15"]

        [[digit]]
        common = "GRID2"
        segments = ["SEG1", "SEG2", "SEG3", "SEG4", "SEG5", "SEG6", "SEG7", "SEG8",
                    "SEG9", "SEG10", "SEG11", "SEG12", "SEG13", "SEG14", "SEG15", "SEG16"]

        [[digit]]
        common = "GRID3"
        segments = ["SEG1", "SEG2", "SEG3", "SEG4", "SEG5", "SEG6", "SEG7"]

        [[matrix]]
        rows = ["GRID5", "GRID4"]
        columns = ["SEG1", "SEG2", "SEG3"]
        """;

    /// <summary>K with its point, W, 4, and three dots.</summary>
    public const string Ram = "C0 70 64 CC A0 66 00 01 00 06 00 00 00 00 00 00 00";

    public const string Chip = "HTM1629F";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void They_are_read_and_drawn()
    {
        Panel panel = Read(Ram);

        panel.Text.Should().Be("K.W4");
        panel.UnnamedLeds.Should().BeEmpty();
        panel.ToString().Split('\n').Select(line => line.TrimEnd()).Should().Equal(
            "",
            @"|   /    |     |  |     |",
            @" --                -----",
            @"|   \    | / \ |        |",
            "       .",
            "",
            ". # #",
            "# . .");
    }

    // In the usual bit order of 14-segment fonts: a to f, g1, g2, then the inner strokes row by row.
    [Theory]
    [InlineData("00F7 128F 0039 120F 00F9 0071 00BD 00F6 1209 001E 2470 0038 0536", "ABCDEFGHIJKLM")]
    [InlineData("2136 003F 00F3 203F 20F3 018D 1201 003E 0C30 2836 2D00 1500 0C09", "N0PQRSTUVWXYZ")]
    [InlineData("0C3F 0006 00DB 008F 00E6 2069 00FD 0007 00FF 00EF 00C0 12C0 0101", "0123456789-+#")]
    public void Fourteen_segments_spell_the_alphabet(string shapes, string text) =>
        string.Concat(shapes.Split(' ').Select(shape => DigitKind.Fourteen.Read(Convert.ToInt32(shape, 16)))).Should().Be(text);

    [Fact]
    public void A_printed_board_reads_back_the_same()
    {
        string first = scratch.Write("mixed.toml", Mixed);
        string printed = Htm.Run("boards", first, "--chip", Chip).Out;

        printed.Should().Contain("version = 2");
        Htm.Run("boards", scratch.Write("again.toml", printed), "--chip", Chip, "--json").Out
            .Should().Be(Htm.Run("boards", first, "--chip", Chip, "--json").Out).And.Contain("\"GRID5\"");
        Htm.Run("boards", "cathode").Out.Should().Contain("version = 1");
    }

    [Theory]
    [InlineData("expect text \"k.w4\"\nexpect leds SEG1/GRID4 SEG2/GRID5 SEG3/GRID5", 0)]
    [InlineData("expect text \"K.M4\"", 1)]
    [InlineData("expect leds SEG1/GRID4", 1)]
    public void A_vector_expects_their_text_and_dots(string expectations, int exit)
    {
        scratch.Write("mixed.toml", Mixed);
        string vector = scratch.Write("v.vec", $"version 1\nchip {Chip}\nboard mixed.toml\nsend 40\nsend {Ram}\nsend 8F\n{expectations}\n");

        Outcome run = Htm.Run("test", vector);

        run.Exit.Should().Be(exit, "{0}", run);
    }

    [Theory]
    [InlineData("version = 2", "version = 1", 1, "Write: version = 2")]
    [InlineData(", \"SEG14\", \"SEG15\"]", "]", 5, "has 13 pins")]
    [InlineData("[\"GRID5\", \"GRID4\"]", "[]", 18, "from 1 to 16 pins")]
    [InlineData("\"GRID4\"]", "\"SEG4\"]", 19, "do not name an LED")]
    [InlineData("\"GRID4\"]", "\"GRID9\"]", 19, "cannot drive SEG1/GRID9")]
    [InlineData("columns", "colums", 19, "Did you mean columns?")]
    public void A_mistake_is_refused_with_its_line(string right, string wrong, int line, string cause)
    {
        string path = scratch.Write("b.toml", Mixed.Replace(right, wrong, StringComparison.Ordinal));

        FluentActions.Invoking(() => BoardCatalog.Get(path, PartCatalog.Get(Chip)))
            .Should().Throw<InputException>().Which.Message.Should().StartWith($"{path}:{line}: ").And.Contain(cause);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes() =>
        TextDamage.Check(Mixed, scratch, path => BoardCatalog.Get(path, PartCatalog.Get(Chip)).Read(default(Appearance)).ToString());

    private Panel Read(string ram)
    {
        ChipModel chip = new Trace().Send("40", ram, "8F").Play(Chip);
        return BoardCatalog.Get(scratch.Write("mixed.toml", Mixed), chip.Part).Read(chip);
    }
}

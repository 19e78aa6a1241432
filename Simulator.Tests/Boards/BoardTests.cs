namespace Htm16xx.Sim.Tests.Boards;

public sealed class BoardTests : IDisposable
{
    private const string Clock = """
        version = 1
        name = "clock"
        key_isolation = "resistors"

        [[digit]]
        common = "GRID2"
        segments = ["SEG1", "SEG2", "SEG3", "SEG4", "SEG5", "SEG6", "SEG7"]
        colon = "SEG8"

        [[digit]]
        segments = ["", "SEG2/GRID1", "grid1/seg3", "", "", "", "", "SEG9/GRID3"]

        [leds]
        "alarm on" = "SEG10/GRID1"

        [buttons]
        set = "K1/KS3"
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_board_file_maps_digits_points_colons_LEDs_and_buttons()
    {
        var chip = new VirtualChip("TM1628", new ChipOptions { Board = scratch.Write("clock.toml", Clock) });
        var host = new BusHost(chip);
        host.Send(0xC0, 0x7F, 0x02, 0xDB, 0x00, 0x00, 0x01);
        host.Send(0x8F);
        chip.Press("SET");
        chip.Press("K1/KS1");
        chip.Advance(SimTime.FromMilliseconds(20));

        chip.Panel.Text.Should().Be("2:1.");
        chip.Panel.Leds.Should().Equal("alarm on");
        chip.Panel.ToString().Should().Be(" _        \n _| o   | \n|_  o   |.");
        host.ReadKeys().Should().Equal(1, 1, 0, 0, 0);
        chip.Findings.Should().NotContain(finding => finding.Rule == "key-chord-short");
    }

    [Theory]
    [InlineData("version = 1", "", 1, "Add: version = 2")]
    [InlineData("version = 1", "version = 3", 1, "needs a newer htm16xx")]
    [InlineData("key_isolation", "key_isolaton", 3, "Did you mean key_isolation?")]
    [InlineData("resistors", "caps", 3, "\"diodes\"")]
    [InlineData("colon", "colom", 8, "Did you mean colon?")]
    [InlineData("[leds]", "[led]", 13, "Did you mean leds?")]
    [InlineData("\"GRID2\"", "\"COM2\"", 6, "not a pin")]
    [InlineData("\"GRID2\"", "2", 6, "must be text")]
    [InlineData(", \"SEG7\"", "", 7, "has 6 pins")]
    [InlineData("\"SEG8\"", "\"GRID1\"", 8, "does not name an LED")]
    [InlineData("SEG10/GRID1", "SEG11/GRID1", 14, "cannot drive SEG11/GRID1")]
    [InlineData("K1/KS3", "K3/KS3", 17, "has no key K3/KS3")]
    [InlineData("\"clock\"", "\"clock", 2, "not valid TOML")]
    public void A_mistake_is_refused_with_its_line(string right, string wrong, int line, string cause)
    {
        string path = scratch.Write("b.toml", Clock.Replace(right, wrong, StringComparison.Ordinal));

        FluentActions.Invoking(() => BoardCatalog.Get(path, PartCatalog.Get("TM1628")))
            .Should().Throw<InputException>().Which.Message.Should().StartWith($"{path}:{line}: ").And.Contain(cause);
    }

    [Theory]
    [InlineData("cathode", "TM1618")]
    [InlineData("anode", "TM1628")]
    [InlineData("led-and-key", "TM1638")]
    [InlineData("qyf", "TM1638")]
    public void A_printed_board_reads_back_the_same(string name, string part)
    {
        string path = scratch.Write("printed.toml", Htm.Run("boards", name, "--chip", part).Out);

        Htm.Run("boards", path, "--chip", part, "--json").Should().Be(Htm.Run("boards", name, "--chip", part, "--json"))
            .And.Match<Outcome>(outcome => outcome.Exit == 0);
    }

    [Theory]
    [InlineData("led-and-key", "S1", "01000000")]
    [InlineData("led-and-key", "S4", "00000001")]
    [InlineData("led-and-key", "S5", "10000000")]
    [InlineData("qyf", "S1", "04000000")]
    [InlineData("qyf", "S8", "00000040")]
    [InlineData("qyf", "S9", "02000000")]
    [InlineData("qyf", "S16", "00000020")]
    public void A_module_has_its_buttons_at_their_bits(string board, string button, string bytes)
    {
        var chip = new VirtualChip("TM1638", new ChipOptions { Board = board });
        chip.Press(button);
        chip.Advance(SimTime.FromMilliseconds(10));

        Convert.ToHexString(new BusHost(chip).ReadKeys()).Should().Be(bytes);
    }

    [Theory]
    [InlineData("8F|C0 3F 00 6D 00 49", "05#?????")]
    [InlineData("C0 3F|80", "")]
    [InlineData("C0 3F", "0???????")]
    public void Digits_come_before_letters_and_unknown_RAM_reads_as_a_question_mark(string traffic, string text)
    {
        var chip = new Trace().Send(traffic.Split('|')).Play();

        BoardCatalog.Get("cathode", chip.Part).Read(chip).Text.Should().Be(text);
    }

    [Fact]
    public void A_board_that_needs_pins_the_part_lacks_is_refused() =>
        FluentActions.Invoking(() => BoardCatalog.Get("led-and-key", PartCatalog.Get("TM1628"))).Should().Throw<InputException>()
            .WithMessage("*GRID8*");

    [Fact]
    public void A_damaged_board_file_is_read_or_refused_but_never_crashes() =>
        TextDamage.Check(Clock, scratch, path => BoardCatalog.Get(path, PartCatalog.Get("TM1628")).Read(default(Appearance)));
}

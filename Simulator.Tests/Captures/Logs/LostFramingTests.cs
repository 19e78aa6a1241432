namespace Htm16xx.Sim.Tests.Captures.Logs;

public class LostFramingTests
{
    private const string Refresh = "03|40|C0 5B 00 66 00 7D 00 7F 00 00 00 00 00 00 00|8F";

    private static readonly string[] Bytes = Refresh.Split(' ', '|');

    public static TheoryData<string> Forms =>
    [
        string.Join('\n', Bytes),
        string.Join(' ', Bytes),
        string.Join('\n', Bytes.Select((value, i) => $"byte {i,2}: {Convert.ToByte(value, 16):X}")),
        string.Join('\n', Bytes.Select(value => $"0x{value} ({Convert.ToByte(value, 16)})")),
        string.Join('\n', Bytes.Chunk(8).Select((row, i) => $"{8 * i:X8}: {string.Join(' ', row)}  |{new string('.', row.Length)}|")),
        "192 2 3 218 0 102 0 190 0 254 0 0 0 0 0 0 0 241".Replace(' ', '\n'),
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_only_framing_that_fits_is_used_with_a_note(string text)
    {
        var log = Log.Of(text, "TM1628");
        log.Bytes.Should().Be(Refresh);
        log.Notes.Should().Contain("only framing that fits the TM1628");
        Log.Of(text).Bytes.Should().Be(Refresh);
    }

    [Theory]
    [InlineData("40\nC0\n3F\n06\n8F\n", "TM1638", "in:5: the framing is missing*'8F' may be a command or data*STB*")]
    [InlineData("03 40 C0 3F 06\n", "TM1638", "in:1: the framing is missing*no framing*fits the TM1638*")]
    [InlineData("40 C0 3F 00 06 00 5B 00 4F 00 66 00 6D 00 7D 00 8F\n", "", "in:1: the framing is missing*'8F'*`Chip`*")]
    public void Otherwise_it_is_said_to_be_missing(string text, string part, string message) =>
        Log.Refusal(text, part == "" ? null : part).Should().Match(message);

    [Theory]
    [InlineData("40\n\nC0\n3F\n06\n\n8F\n")]
    [InlineData("STB low\n40\nSTB high\nSTB low\nC0\n3F\n06\nSTB high\nSTB low\n8F\nSTB high\n")]
    [InlineData("byte 0: 40\nbyte 0: C0\nbyte 1: 3F\nbyte 2: 06\nbyte 0: 8F\n")]
    [InlineData("100us 40\n130us C0\n140us 3F\n150us 06\n180us 8F\n")]
    public void Breaks_and_pauses_between_single_bytes_are_framing(string text) => Log.Of(text).Bytes.Should().Be("40|C0 3F 06|8F");

    [Fact]
    public void A_fixed_address_takes_one_byte() => Log.Of("44 C0 8F C2 40 8F", "TM1638").Bytes.Should().Be("44|C0 8F|C2 40|8F");

    [Fact]
    public void It_is_not_looked_for_past_the_limit() =>
        Log.Refusal(string.Concat(Bytes.Select(value => value.PadRight(100_000) + "\n")), "TM1628")
            .Should().Match("*framing is missing*1 MB*");
}

namespace Htm16xx.Sim.Tests.Cli;

public sealed class DecodeCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Text_says_what_each_frame_did_and_which_rules_it_broke() => Decode("text").Should().Equal(
        "    #  time           bytes              meaning",
        "    1  2 us           01                 mode 1: 5 grids, 12 segments",
        "       22 us                             3 bits, no whole byte: not executed  [partial-byte]",
        "    2  32 us          CD 3F 06           address 0D: 1 byte to 0D, 1 dropped  [address-overrun]",
        "    3  84 us          42 01 10           read keys: K1/KS1, K2/KS4");

    [Fact]
    public void Hex_is_a_line_for_each_executed_transaction() => Decode("hex").Should().Equal("01", "CD 3F 06", "42 01 10");

    [Fact]
    public void CSV_has_a_header_and_quotes_its_prose() => Decode("csv").Should().Equal(
        "number,start_ns,end_ns,kind,bytes,meaning,keys,rules",
        "1,2000,20000,mode,01,\"mode 1: 5 grids, 12 segments\",,",
        "2,32000,82000,address,CD 3F 06,\"address 0D: 1 byte to 0D, 1 dropped\",,address-overrun",
        "3,84000,136000,read,42 01 10,\"read keys: K1/KS1, K2/KS4\",K1/KS1 K2/KS4,");

    [Fact]
    public void JSON_lines_are_an_object_each() => Decode("jsonl")[2].Should().Be(
        """{"number":3,"start_ns":84000,"end_ns":136000,"kind":"read","bytes":[66,1,16],"""
        + """ "meaning":"read keys: K1/KS1, K2/KS4","keys":["K1/KS1","K2/KS4"],"rules":[]}""".TrimStart());

    private string[] Decode(string format)
    {
        var trace = new Trace().Send("01").Open().Bits(0, 3).Close().Send("CD 3F 06", "42 01 10");
        return Htm.Run("decode", scratch.Write("t.vcd", trace.ToVcd()), "--chip", "TM1628", "--format", format).Lines;
    }
}

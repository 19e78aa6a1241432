using Htm16xx.Sim.Tests.Captures.Fixtures;

namespace Htm16xx.Sim.Tests.Captures.Logs;

public class DecoderOutputTests
{
    private const string Meant = "40|C0 2C 33|8F";
    private const string Logic1 = "Time [s],Packet ID,MOSI,MISO\n";
    private const string Logic2 = "name,type,start_time,duration,\"mosi\",\"miso\"\n";

    [Theory]
    [InlineData("0x40", "0xC0", "0x2C", "0x33", "0x8F")]
    [InlineData("0x02", "0x03", "0x34", "0xCC", "0xF1")]
    [InlineData("64", "192", "44", "51", "143")]
    [InlineData("0b  0100  0000", "0b  1100  0000", "0b  0010  1100", "0b  0011  0011", "0b  1000  1111")]
    [InlineData("@", "'192'", "COMMA", "3", "'143'")]
    [InlineData("@ (0x40)", "'192' (0xC0)", "COMMA (0x2C)", "3 (0x33)", "'143' (0x8F)")]
    [InlineData("\"@\"", "\"\\xC0\"", "\",\"", "\"3\"", "\"\\x8F\"")]
    public void Saleae_tables_are_read_in_any_radix_and_either_bit_order(params string[] cells)
    {
        int[] packets = [0, 1, 1, 1, 2];
        var one = Log.Of(Logic1 + string.Concat(cells.Select((cell, i) => $"0.00{i + 1},{packets[i]},{cell},\n")));
        var two = Log.Of(Logic2 + string.Concat(cells.Index().GroupBy(cell => packets[cell.Index]).Select(packet =>
            $"\"SPI\",\"enable\",0.00{packet.First().Index + 1},4e-08,,\n"
            + string.Concat(packet.Select(cell => $"\"SPI\",\"result\",0.00{cell.Index + 1}1,3e-05,{cell.Item},\n"))
            + $"\"SPI\",\"disable\",0.00{packet.Last().Index + 1}5,4e-08,,\n")));
        foreach (Log log in new[] { one, two })
        {
            log.Bytes.Should().Be(Meant);
            log.Starts.Should().Equal(1, 2, 5);
        }
    }

    [Theory]
    [InlineData(Logic1 + "0.0010,0,,0x40\n0.0020,1,,0xC0\n0.0021,1,,0x2C\n0.0022,1,,0x33\n0.0030,2,,0x8F\n")]
    [InlineData(Logic1 + "0.0010,,0x40,\n0.0020,,0xC0,\n0.0021,,0x2C,\n0.0022,,0x33,\n0.0030,,0x8F,\n")]
    [InlineData("Time [s];Packet ID;MOSI;MISO\n0,1;0;0x40;\n0,2;1;0xC0;\n0,3;1;0x2C;\n0,4;1;0x33;\n0,5;2;0x8F;\n")]
    [InlineData("Time [s], Analyzer Name, Decoded Protocol Result\n0.0010,SPI,MOSI: 64;  MISO: 255\n0.0020,SPI,MOSI: 192;  MISO: 255\n"
        + "0.0021,SPI,MOSI: 44;  MISO: 255\n0.0022,SPI,MOSI: 51;  MISO: 255\n0.0030,SPI,MOSI: 143;  MISO: 255\n")]
    [InlineData("spi-1: 40\nspi-1: \nspi-1: C0 2C 33\nspi-1: 8F\n")]
    [InlineData("$ sigrok-cli -i a.sr\n10-46 spi-1: \"02\"\n60-160 spi-1: \"03 34 CC\"\n200-236 spi-1: \"F1\"\n")]
    public void Other_layouts_give_the_same_bytes(string text) => Log.Of(text).Bytes.Should().Be(Meant);

    [Fact]
    public void Key_bytes_come_from_MISO_where_MOSI_is_idle() =>
        Log.Of(Logic1 + "1,0,0x42,0xFF\n2,0,0xFF,0x01\n3,0,0xFF,0x00\n4,1,0x8F,0xFF\n").Bytes.Should().Be("42 01 00|8F");

    [Theory]
    [InlineData(Logic1 + "1,0,0x42,\n2,0,0x01,\n3,1,0x42,\n4,1,0x00,\n", "in:3: '0x01' may be 01 or 80*`BitOrder*")]
    [InlineData(Logic1 + "1,0,0x9F,\n2,0,0x00,\n3,1,0x05,\n4,1,0x00,\n", "in:2: '0x9F' is not a command*`BitOrder*")]
    [InlineData(Logic2 + "A,enable,1,0,,\nA,result,2,0,0x40,\nB,enable,3,0,,\n", "in:4: 'B' is a second analyzer*")]
    [InlineData(Logic2, "in: holds a decoder's output, but no bytes*")]
    [InlineData("spi-1: 40\nspi-2: 40\n", "in:2: 'spi-2' is a second decoder*")]
    [InlineData("spi-1: 40\nspi-1: C0\nspi-1: 3F\nspi-1: 8F\n", "in:4: the framing is missing*-A spi=mosi-transfer*")]
    public void Doubt_is_refused(string text, string message) => Log.Refusal(text).Should().Match(message);

    [Theory]
    [InlineData("", "")]
    [InlineData(":bitorder=lsb-first", "-A spi=mosi-transfer")]
    [InlineData("", "-A spi=mosi-transfer --protocol-decoder-samplenum")]
    [InlineData("", "-A spi=mosi-data --protocol-decoder-samplenum")]
    [InlineData("", "-A spi=mosi-data:mosi-transfer")]
    [InlineData(":miso=DIO", "")]
    [InlineData(":miso=DIO", "-A spi=mosi-transfer:miso-transfer")]
    public void What_sigrok_prints_gives_back_the_bytes_that_were_sent(string decoder, string annotations)
    {
        string[] sent = ["03", "40", "C0 C0 C0 00 00 3F", "8F", "8F", "42 00 01 00", "44", "C2 06"];
        using var scratch = new Scratch();
        string capture = scratch.WriteAs("2.sr", Formats.Parts("2.sr", Recorded.Of(new Trace().Send(sent), 2_000_000, "STB CLK DIO")));

        string[] options = annotations.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var printed = Outside.Run("sigrok-cli", ["-i", capture, "-P", "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1" + decoder, .. options]);

        Log.Of(printed.Out).Bytes.Should().Be(string.Join('|', sent));
    }
}

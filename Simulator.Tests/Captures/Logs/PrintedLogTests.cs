namespace Htm16xx.Sim.Tests.Captures.Logs;

public class PrintedLogTests
{
    private const string Meant = "03|40|C0 5B 00 E6|8F";

    [Theory]
    [InlineData("0b00000011\n0b01000000\n0b11000000 0b01011011 0b00000000 0b11100110\n0b10001111")]
    [InlineData("0b11\n0b1000000\n0b11000000 0b1011011 0b0 0b11100110\n0b10001111")]
    [InlineData("B00000011\nB01000000\nB11000000, B01011011, B00000000, B11100110\nB10001111")]
    [InlineData("00000011\n01000000\n11000000 01011011 00000000 11100110\n10001111")]
    [InlineData("11\n1000000\n11000000 1011011 0 11100110\n10001111")]
    [InlineData("3\n64\n192 91 0 230\n143")]
    [InlineData("003\n064\n192 091 000 230\n143")]
    [InlineData("3\n64\n-64,91,0,-26,\n-113")]
    [InlineData("3\n64\n4294967232 91 0 4294967270\n4294967183")]
    [InlineData("[3]\n[64]\n[192, 91, 0, 230]\n[143]")]
    [InlineData("(3,)\n(64,)\n(192, 91, 0, 230)\n(143,)")]
    [InlineData("['0x3']\n['0x40']\n['0xc0', '0x5b', '0x0', '0xe6']\n['0x8f']")]
    [InlineData("b'\\x03'\nb'@'\nbytearray(b'\\xc0[\\x00\\xe6')\nb'\\x8f'")]
    [InlineData("03h\n40h\n0C0h 5Bh 00h E6H\n8Fh")]
    [InlineData("$03\n$40\n$C0,$5B,$00,$E6\n$8F")]
    [InlineData("8'h03\n8'h40\n8'hC0 8'h5B 8'd0 8'b11100110\n8'h8F")]
    [InlineData("03\n40\nFFFFFFC0 5B 00 FFFFFFE6\nFFFFFF8F")]
    [InlineData("3\n40\nffc0 5b 0 ffe6\nff8f")]
    [InlineData("0x0003\n0x0040\n0x00C0 0x005B 0x0000 0x00E6\n0x008F")]
    [InlineData("03\n40\nC0:5B:00:E6\n8F")]
    [InlineData("03\n40\nC0-5B-00-E6\n8F")]
    [InlineData("03\n40\nC0.5B.00.E6 (4)\n8F")]
    [InlineData("0x03\n0x40\n0xC00x5B0x000xE6\n0x8F")]
    [InlineData("uint8_t a[] = {0x03};\nuint8_t a[] = {0x40}; /* write */\nuint8_t a[] = {0xC0, 0x5B, 0x00, 0xE6};\nuint8_t a[] = {0x8F};")]
    [InlineData("b'03'\nb'40'\nb'c05b00e6'\nb'8f'")]
    [InlineData("b'3\\r\\n'\nb''\nb'64\\r\\n'\nb'192 91 0 230\\r\\n'\nb'143\\r\\n'")]
    public void Numbers_are_read_as_languages_print_them(string log) => Log.Of(log).Bytes.Should().Be(Meant);

    [Theory]
    [InlineData("RX: {2}")]
    [InlineData("TX> {2} OK")]
    [InlineData("发送：{2}")]
    [InlineData("[{1}] {2}")]
    [InlineData("{1} {2}")]
    [InlineData("{1},{2}")]
    [InlineData("{1}\t{3}\t{2}")]
    [InlineData("{0} {2}")]
    [InlineData("{0}: {2}")]
    [InlineData("{0}. {2}")]
    [InlineData("#{0} {2}")]
    [InlineData("TX #{0} ({3} bytes): {2}")]
    [InlineData("t={1} len={3} data={2}")]
    [InlineData("{2} ({3} bytes) at {1} ms")]
    [InlineData("[08:15:0{0}][D][panel:031]: {2}")]
    [InlineData("08:15:02.10{0} > {2}")]
    [InlineData("2026-01-30 08:15:02,10{0} - tm1628 - DEBUG - {2}")]
    [InlineData("\u001b[0;32mD ({1}) tm1628: {2}\u001b[0m")]
    [InlineData("[   12.00{0}000] spi0.1: {2}")]
    [InlineData("[00:00:01.00{0},500] <dbg> main.c:42: {2}")]
    [InlineData("U1 {2}")]
    [InlineData("{2}  {3} bytes")]
    [InlineData("{1} {3} bytes: {2}")]
    [InlineData("{2} [{3}]")]
    [InlineData("STB=0 {2} STB=1")]
    public void Labels_counters_and_stamps_are_not_data(string form)
    {
        var lines = Meant.Split('|').Select((bytes, i) => string.Format(null, form, i, 1000 + (2 * i), bytes, bytes.Split(' ').Length));
        Log.Of(string.Join('\n', lines)).Bytes.Should().Be(Meant);
    }

    [Theory]
    [InlineData("CMD: 03\nCMD: 40\nCMD: C0\nDATA: 5B 00 E6\nCMD: 8F")]
    [InlineData("CMD 0x03\nCMD 0x40\nCMD 0xC0\n  DATA 0x5B\n  DATA 0x00\n  DATA 0xE6\nCMD 0x8F")]
    [InlineData("cmd=0x03\ncmd=0x40\ncmd=0xC0 data=0x5B 0x00 0xE6\ncmd=0x8F")]
    [InlineData("cmd=3\ncmd=64\ncmd=192 data=[91, 0, 230]\ncmd=143")]
    [InlineData("mode: 03\nwrite: 40\ndigits: C0 5B 00 E6\ncontrol: 8F")]
    [InlineData("03\n40\nC0: 5B 00 E6\n8F")]
    [InlineData("03 <- mode\n40 <- data command\nC0 5B 00 E6\n8F  display on, brightness 7")]
    [InlineData("TX: 03\nRX: FF\nTX: 40\nRX: FF\nTX: C0 5B 00 E6\nRX: FF FF FF FF\nTX: 8F\nRX: FF")]
    [InlineData("TX: 03\nSending 40\nTX: 40\nTX: C0 5B 00 E6\nSending 8F\nTX: 8F")]
    [InlineData("MOSI: 03 MISO: FF\nMOSI: 40 MISO: FF\nMOSI: C0 5B 00 E6 MISO: FF FF FF FF\nMOSI: 8F MISO: FF")]
    [InlineData("03 00000011\n40 01000000\nC0 5B 00 E6\n8F 10001111")]
    public void A_driver_may_print_in_more_than_one_way(string log) => Log.Of(log).Bytes.Should().Be(Meant);

    [Theory]
    [InlineData("Starting, 115200 baud")]
    [InlineData("Temp: 40")]
    [InlineData("Count: 2")]
    [InlineData("3 keys found")]
    [InlineData("added")]
    [InlineData("MAC: 24:6F:28:AA:BB:CC")]
    [InlineData("MAC: C4:4F:33:0A:1B:2C")]
    [InlineData("configsip: 0, SPIWP:0xee")]
    [InlineData("mode:DIO, clock div:1")]
    [InlineData("SPI mode: 3")]
    [InlineData("DIO pin: 2")]
    [InlineData("IP: 192.168.1.5")]
    [InlineData("ADC: 12")]
    [InlineData("Setting brightness to 0x8F")]
    [InlineData("rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)")]
    [InlineData("clk_drv:0x00,q_drv:0x00,d_drv:0x00")]
    [InlineData("ets Jun  8 2016 00:22:57")]
    public void Chatter_is_skipped_and_named(string chatter)
    {
        var log = Log.Of($"03\n40\n{chatter}\nC0 5B 00 E6\n8F\n");
        log.Bytes.Should().Be(Meant);
        Log.Of($"3\n40\n{chatter}\nC0 5B 0 E6\n8F\n").Bytes.Should().Be(Meant);
        log.Notes.Should().Contain($"line 3 '{chatter[..5]}");
    }

    [Theory]
    [InlineData("40\nC0 3F 4O\n8F", "in:2: '4O' is not a hex byte*")]
    [InlineData("40\nG0 3F 06\n8F", "in:2: 'G0' is not a hex byte*")]
    [InlineData("40\nC0 3F 06\nCG 3F 06\n8F", "in:3: cannot tell whether '3F' in 'CG 3F 06'*")]
    [InlineData("40\nC0 3F 06Starting\n8F", "in:2: cannot tell whether '06Starting'*")]
    [InlineData("40\nC0 3F ... 06\n8F", "in:2: cannot tell whether '...'*")]
    [InlineData("64\n192 63 256\n143", "in:2: '256' is not a decimal byte*")]
    [InlineData("40\nC0 3F 06\n1234\n8F", "in:3: '1234' is not written as the other bytes are*")]
    [InlineData("0x40\n0xC0 10 20\n0x8F", "in:2: '10' may be 10 or 0A*`Radix = \"hex\"` or `Radix = \"dec\"`*")]
    [InlineData("TX: 42 01 00 00 00", "in:1: '01' may be 01 or 80*`BitOrder = \"lsb\"`*")]
    [InlineData("left: 40\nleft: C0 3F\nright: 40\nright: C0 06", "in:3: cannot tell whether '40' in 'right: 40'*")]
    [InlineData("chip 0: 40\nchip 0: C0 3F\nchip 1: 40\nchip 1: C0 06", "in:3: '1' seems to name a second chip*")]
    [InlineData("40  # chip 1\nC0 3F  # chip 1\n40  # chip 2", "in:3: '# chip 2' names a second chip*")]
    [InlineData("[[64], [192, 63, 6], [143]]", "in:1: the framing is missing*'143'*")]
    [InlineData("0100 0000\n1100 0000 0011 1111", "in:1: '0100' is half a byte*")]
    [InlineData("TX: 9F EF 55 18\nTX: 05 00\nTX: 06", "in:1: '9F' is not a command*`Radix = \"hex\"`*")]
    [InlineData("64\n192 63 6\n143\nPos: 195, 20", "in:4: cannot tell whether '195' in 'Pos: 195, 20'*")]
    [InlineData("TX: 40\nTX: C0 3F 06 TX: 8F\nTX: 40\nTX: C0 3F\nTX: 8F", "in:2: cannot tell whether '8F'*")]
    [InlineData("40\nC0 00*16\n8F", "in:2: cannot tell whether '16'*")]
    [InlineData("40\nC0 3F 06 7 bytes\n8F", "in:2: cannot tell whether '7'*")]
    [InlineData("[64]\n[192, 63, 6, ..., 0, 0]\n[143]", "in:2: cannot tell whether '...'*")]
    [InlineData("#40\n#C0 #5B #06\n#8F", "in:2: '#5B' may be a byte or a comment*")]
    [InlineData("40\nC0 3F 06\n8F\n42 = 0x00000100", "in:4: '0x00000100' does not show in which order*")]
    public void Doubt_is_refused_with_the_line_and_the_word(string log, string message) => Log.Refusal(log + "\n").Should().Match(message);

    [Fact]
    public void A_write_that_the_logger_wrapped_is_joined()
    {
        const string Start = "C0 3F 00 06 00 5B 00 4F 00 66 00 6D 00 7D 00 07";
        Log.Of($"I (10) tm: 40\nI (11) tm: {Start}\nI (11) tm: 01\nI (12) tm: 8F\n").Bytes.Should().Be($"40|{Start} 01|8F");
    }

    [Theory]
    [InlineData("[64]\n[192, 63, 0, 6, 0,\n 91, 0, 79, 0]\n[143]\n")]
    [InlineData("[64]\n[192, 63, 0,\n 6, 0, 91,\n 0, 79, 0]\n[143]\n")]
    [InlineData("[[64],\n [192, 63, 0, 6, 0, 91, 0, 79, 0],\n [143]]\n")]
    public void A_list_goes_on_until_its_bracket_closes(string log) => Log.Of(log).Bytes.Should().Be("40|C0 3F 00 06 00 5B 00 4F 00|8F");

    [Fact]
    public void Indented_bytes_go_on_with_the_labelled_line_above() =>
        Log.Of("TX: 40\nTX: C0 3F 00 06\n    01 5B 00 4F\n    00\nTX: 8F\n").Bytes.Should().Be("40|C0 3F 00 06 01 5B 00 4F 00|8F");

    [Theory]
    [InlineData("SPIWP:0xee\nclk_drv:0x00,q_drv:0x00\nmode:DIO, clock div:1\nload:0x3fff0018,len:4\nentry 0x400806b4")]
    [InlineData(" ets Jan  8 2013,rst cause:2, boot mode:(3,6)\nload 0x4010f000, len 3460, room 16\ntail 4\nchksum 0xcc\nv00044840\n~ld")]
    public void An_ESP_boot_banner_is_skipped(string banner) =>
        Log.Of($"{banner}\ncmd=0x03\ncmd=0x40\ncmd=0xC0 data=0x5B 0x00 0xE6\ncmd=0x8F\n").Bytes.Should().Be(Meant);

    [Fact]
    public void Key_bytes_may_follow_an_arrow() =>
        Log.Of("> 40\n> C0 3F\n> 42\n< 01 00 00 00\n> 8F\n").Bytes.Should().Be("40|C0 3F|42 01 00 00 00|8F");

    [Fact]
    public void Python_bytes_that_look_like_hex_by_chance_stay_bytes() =>
        Log.Of("cmd=0x40\ncmd=0xC0 data=b'ff'\ncmd=0xC0 data=b'?\\x06'\ncmd=0x8F\n").Bytes.Should().Be("40|C0 66 66|C0 3F 06|8F");

    [Theory]
    [InlineData("0x{0:X2} ({0})")]
    [InlineData("{0} (0x{0:X2})")]
    [InlineData("{0:X} ({0})")]
    public void A_byte_in_two_radixes_counts_once(string form)
    {
        const string Sent = "40|C0 3F 00 00 00 06 06 5B 5B 01 4F 00 66 00 6D 00 07|8F";
        var lines = Sent.Split('|').Select(line => Convert.FromHexString(line.Replace(" ", "")))
            .Select(bytes => string.Join(' ', bytes.Select(value => string.Format(null, form, value))));
        Log.Of(string.Join('\n', lines) + "\n").Bytes.Should().Be(Sent);
    }

    [Theory]
    [InlineData(";Rate: 1000000\n;Channels: 3\n;EnabledChannels: -1\n", "07@1\n", "*OLS format*-O vcd*")]
    [InlineData("libsigrok 0.5.2\nAcquisition with 3/3 channels at 1 MHz\n", "D0:11000000 01000000\n", "*sigrok-cli draws*-O vcd*")]
    [InlineData("", "9.3e-06 4.2e-03 5.01 4.98\n", "*only spaces between*commas or tabs*")]
    [InlineData("", "1 0 1\n", "*only spaces between*commas or tabs*")]
    public void Samples_in_a_form_that_is_not_read_are_named(string head, string row, string message) =>
        Log.Refusal(head + string.Concat(Enumerable.Repeat(row, 40))).Should().Match(message);

    [Fact]
    public void A_prompt_tells_traffic_from_a_bare_number() => Log.Of("> 64\n> 192 63\n12\n> 143\n").Bytes.Should().Be("40|C0 3F|8F");

    [Fact]
    public void The_options_overrule_what_would_be_worked_out()
    {
        Log.Of("0x40\n0xC0 10 20\n", radix: Radix.Dec).Bytes.Should().Be("40|C0 0A 14");
        Log.Of("64\n66 0 0 0 0\n", radix: Radix.Hex).Bytes.Should().Be("64|66 00 00 00 00");
        Log.Of("C0\n02\n03 DA 00\nF1\n", order: BitOrder.Lsb).Bytes.Should().Be("C0|02|03 DA 00|F1");
        Log.Of("TX: 42 01 00\n", order: BitOrder.Msb).Bytes.Should().Be("42 80 00");
    }

    [Fact]
    public void A_note_says_what_was_decided()
    {
        var log = Log.Of("192\n2\n3 218 0 103\n241\n");
        log.Bytes.Should().Be(Meant);
        log.Notes.Should().Contain("read as decimal").And.Contain("reversed");
    }

    [Theory]
    [InlineData("[1000] 40\n[1002] C0 3F\n[2500] 8F", 1000.0, 1002.0, 2500.0)]
    [InlineData("23:59:59.900 -> 40\n23:59:59.950 -> C0 3F\n00:00:00.100 -> 8F", 0.0, 50.0, 200.0)]
    [InlineData("1500us 40\n2 ms C0 3F\n0.25 8F", 1.5, 2.0, 250.0)]
    public void Stamps_give_the_times_of_transactions_but_not_of_edges(string text, params double[] milliseconds)
    {
        var log = Log.Of(text);
        log.Starts.Should().Equal(milliseconds);
        (log.Reading.Reader.Sampling.HasTimes, log.Reading.Reader.Sampling.HasTiming).Should().Be((true, false));
    }

    [Fact]
    public void No_length_is_made_up_for_a_log_with_stamps()
    {
        using var scratch = new Scratch();
        string log = scratch.Write("log.txt", "[1000] 40\n[1002] C0 3F\n[1005] 8F\n");

        Htm.Run("check", log, "--chip", "TM1638").Lines.Should().Contain("TM1638: 3 transactions");
        Htm.Run("channels", log).Out.Should().Contain("made up").And.NotContain(" long");
    }

    [Fact]
    public void Stamps_that_go_back_after_a_reset_count_on()
    {
        var log = Log.Of("5.000 40\n5.010 C0 3F\n0.100 40\n0.120 8F\n");
        log.Starts.Last().Should().BeApproximately(5030, 1e-6);
        log.Notes.Should().Contain("go back in line 3");
    }

    [Theory]
    [InlineData("Time,D0,D1,D2\n40,1,0,1\n42,0,0,1\n44,1,1,1\n")]
    [InlineData("40,1,0,1\n42,0,0,1\n44,1,1,1\n")]
    [InlineData("Time[s], Data[Hex]\n0.001, 0x40\n0.002, 0xC0\n0.003, 0x3F\n")]
    [InlineData("Time;A;B\n(us);(V);(V)\n40,00;3,30;0,00\n42,00;3,30;3,30\n")]
    [InlineData("10,5,7\n20,7,12\n30,12,12\n")]
    public void A_table_of_samples_is_never_a_log(string table)
    {
        string outcome = Record.Exception(() => Log.Of(table))?.Message ?? Log.Of(table).Reading.Reader.Format;
        outcome.Should().NotContainAny("hex log", "byte", "command");
    }

    [Fact]
    public void Lines_past_the_surveyed_start_are_read_in_the_same_way()
    {
        string start = "TX: 64\nTX: 192 63 6\n" + string.Concat(Enumerable.Repeat(new string('-', 1023) + "\n", 1100));
        Log.Of(start + "TX: 66 0 16\nTemp: 21\nTX: 143").Bytes.Should().Be("40|C0 3F 06|42 00 10|8F");
        Log.Refusal(start + "TX: 8F\n").Should().StartWith("in:1103: '8F' is not a decimal byte");
    }
}

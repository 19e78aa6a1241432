using System.Text.RegularExpressions;
using CsCheck;
using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Tests.Firmware;

public sealed class FirmwareFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Cores => [.. McuCatalog.All.Select(mcu => mcu.Core).Distinct()];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void An_ELF_file_and_its_HEX_give_the_bytes_that_objcopy_gives()
    {
        string elf = Avr.Compile("uint8_t EEMEM kept[] = {7, 9}; char text[] = \"data\"; int main(void) { return text[PINB]; }");
        Outside.Run("avr-objcopy", "-O", "binary", "-R", ".eeprom", elf, scratch.PathOf("flash"));

        foreach (FirmwareImage image in new[] { elf, Avr.HexOf(elf) }.Select(FirmwareFile.Read))
        {
            image.Flash.ToArray().Should().Equal(File.ReadAllBytes(scratch.PathOf("flash")));
            image.Eeprom.ToArray().Should().Equal(7, 9);
        }
    }

    [Theory]
    [MemberData(nameof(Cores))]
    public void Each_MCU_is_as_avr_libc_describes_it_and_runs(string name)
    {
        Mcu mcu = McuCatalog.Find(name);
        string elf = Avr.Counter(name, "-DF_CPU=1000000", "-flto");
        string macros = Outside.Run("avr-gcc", $"-mmcu={name}", "-dM", "-E", "-include", "avr/io.h", "-x", "c", "/dev/null").Out;

        FirmwareFile.Read(elf).InitialStack().Should().Be(mcu.RamEnd);
        Convert.ToInt32(Regex.Match(macros, @"FLASHEND \(?(0x\w+)").Groups[1].Value, 16).Should().Be(mcu.FlashBytes - 1);
        Htm.Run("check", elf, "--chip", "TM1638", "--board", "led-and-key", "--clock", "1MHz", "--for", "200ms", "--press", "S1@90ms")
            .Out.Should().Contain($"{name} at 1 MHz, STB=PB0 CLK=PB1 DIO=PB2").And.Contain("\"       1\"").And.Contain("PASS");
    }

    [Theory]
    [InlineData("uno", "standard")]
    [InlineData("mega", "mega")]
    [InlineData("leonardo", "leonardo")]
    public void Arduino_numbers_are_those_of_the_cores_tables(string board, string variant)
    {
        Avr.RequireArduino();
        string header = File.ReadAllText($"/usr/share/arduino/hardware/arduino/avr/variants/{variant}/pins_arduino.h");
        header = Regex.Replace(header, @"//.*|/\*[\s\S]*?\*/", "");
        IEnumerable<string> Column(string table, string pattern) =>
            Regex.Matches(Regex.Match(header, table + @"\[\] = \{[^}]*").Value, pattern).Select(entry => entry.Groups[1].Value);

        string[] expected = [.. Column("digital_pin_to_port_PGM", @"\b(P[A-L])\b")
            .Zip(Column("digital_pin_to_bit_mask_PGM", @"_BV\(\s*(\d)"), string.Concat)];

        ArduinoBoard numbers = McuCatalog.BoardOf(McuCatalog.Find(board));
        expected.Select((_, number) => numbers.Find($"{number}").ToString()).Should().NotBeEmpty().And.Equal(expected);
        numbers.Find($"{expected.Length}").Should().BeNull();
        numbers.Find("A0").Should().Be(numbers.Find(Regex.Match(header, @"PIN_A0\s+\((\d+)").Groups[1].Value));
    }

    [Fact]
    public void The_clock_comes_from_macros_or_from_simavrs_section()
    {
        const string Tagged =
            "#include \"/usr/include/simavr/avr/avr_mcu_section.h\"\nAVR_MCU(12000000, \"atmega328p\");\nint main(void) {}";

        FirmwareFile.Read(Avr.Counter("attiny85", "-DF_CPU=8000000UL", "-gdwarf-2", "-g3")).ClockHz.Should().Be(8_000_000);
        FirmwareFile.Read(Avr.Compile(Tagged, "-Wl,--section-start=.mmcu=0x910000")).ClockHz.Should().Be(12_000_000);
        FirmwareFile.Read(Avr.Counter("attiny85")).ClockHz.Should().BeNull();
    }

    [Theory]
    [InlineData(":020000040800F2\n:0800000000500020010100087E\n:00000001FF\n", "*is a program for an ARM Cortex-M*")]
    [InlineData(":08000000005000200101000086\n:00000001FF\n", "*is a program for an ARM Cortex-M*")]
    [InlineData(":02000000FFCF31\n:00000001FF\n", "*:1: is damaged: the record's checksum is wrong*")]
    [InlineData(":02000000FFCF30\n:02000200FF\n", "*:2: is damaged: the record is not as long as it says*")]
    [InlineData(":02000000FFCF30\nhello\n", "*:2: is damaged: the line is not a colon*")]
    [InlineData(":02000000FFCF30\n", "*is damaged: it stops before its end record*")]
    [InlineData(":027E0000FFCFB2\n:00000001FF\n", "*has no code at address 0*")]
    public void A_wrong_HEX_file_is_refused_with_its_cause(string text, string message) => Refusal(scratch.Write("a.hex", text), message);

    [Theory]
    [InlineData("7F454C4601010100000000000000000002002800", "*is a program for an ARM processor*")]
    [InlineData("7F454C4601010100000000000000000002005E00", "*Xtensa*ESP32*")]
    [InlineData("7F454C460101010000000000000000000200F300", "*RISC-V*")]
    [InlineData("7F454C4601010100000000000000000001005300", "*is an object file*")]
    [InlineData("7F454C4601010100000000000000000002005300", "*is damaged: it has 20 bytes*")]
    [InlineData("E905022000000840EE00000000000000", "*is a program for an ESP32 or ESP8266*")]
    [InlineData("5546320A57515D9E", "*UF2*")]
    public void A_wrong_binary_is_refused_with_its_cause(string hex, string message) =>
        Refusal(scratch.Write("a.bin", Convert.FromHexString(hex)), message);

    [Fact]
    public void Firmware_is_named_as_such_where_only_a_capture_will_do()
    {
        string hex = Avr.HexOf(Avr.Counter("atmega328p"));
        using FileStream piped = File.OpenRead(Avr.Counter("atmega328p"));

        Htm.Run("channels", hex).Error.Should().Contain("is a compiled program");
        Htm.Piped(piped, "check", "-").Error.Should().Contain("is a compiled program");
    }

    [Fact]
    public void A_wrong_MCU_is_refused_and_the_right_one_named()
    {
        string mega = Avr.Counter("atmega2560");

        Refusal(Avr.HexOf(mega), "*is not for the atmega328p of an Arduino Uno, which was assumed*--mcu atmega2560.*");
        Refusal(mega, "*is not for the attiny85: it is built for the atmega2560*", "--mcu", "attiny85");
        Refusal(Avr.HexOf(Avr.Counter("attiny85")), "*is not for the atmega32u4*--mcu attiny85.*", "--mcu", "leonardo");
        Refusal(Avr.Counter("atmega169p"), "*is built for the atmega169p, which cannot be run*");
        Refusal(mega, "*unknown MCU 'atmega2650'*atmega2560*", "--mcu", "atmega2650");
        Refusal(Avr.Counter("attiny85"), "*the attiny85 has no pin \"PD7\" for --stb*", "--stb", "PD7");
    }

    [Fact]
    public void A_damaged_ELF_file_is_read_or_refused_and_never_crashes_the_reader()
    {
        byte[] whole = File.ReadAllBytes(Avr.Counter("atmega328p"));
        Gen<int> nearHeaders = Gen.OneOf(Gen.Int[4, 160], Gen.Int[whole.Length - 600, whole.Length - 1]);
        int refused = 0;

        Gen.Select(nearHeaders, Gen.Byte).Array[1, 6].Holds(300, damage =>
        {
            byte[] bytes = [.. whole];
            foreach ((int at, byte value) in damage)
                bytes[at] = value;
            Exception error = Record.Exception(() => new Target(ElfFile.Read("a.elf", bytes), new FirmwareOptions()));
            Assert.True(error is null or InputException, error?.ToString());
            Interlocked.Add(ref refused, error is null ? 0 : 1);
        });

        refused.Should().BePositive();
    }

    private static void Refusal(string path, string message, params string[] flags)
    {
        Outcome outcome = Htm.Run(["check", path, "--chip", "TM1638", .. flags]);

        outcome.Exit.Should().Be(2);
        outcome.Error.Should().Match(message);
    }
}

using System.Collections.Concurrent;

namespace Htm16xx.Sim.Tests.Firmware;

/// <summary>Firmware for the tests, built once with Debian's tools. A test is skipped when they are absent.</summary>
internal static class Avr
{
    // A slow and plain driver on three pins of port B, which each program may name first.
    private const string Driver = """
        #include <avr/eeprom.h>
        #include <avr/interrupt.h>
        #include <avr/io.h>
        #include <avr/sleep.h>
        #include <avr/wdt.h>
        #include <util/delay.h>
        enum { STB = 1, CLK = 2, DIO = 4 };
        static void set(uint8_t pin, uint8_t high) { PORTB = high ? PORTB | pin : PORTB & ~pin; DDRB |= pin; _delay_us(2); }
        static void put(uint8_t value) { for (int i = 0; i < 8; i++) { set(CLK, 0); set(DIO, value >> i & 1); set(CLK, 1); } }
        static void command(uint8_t strobe, uint8_t value) { set(strobe, 0); put(value); set(strobe, 1); }
        static void show(uint8_t strobe, uint8_t segments) {
            set(CLK, 1); set(strobe, 1); command(strobe, 0x40);
            set(strobe, 0); put(0xC0); put(segments); for (int i = 1; i < 16; i++) put(0); set(strobe, 1);
            command(strobe, 0x8F);
        }

        """;

    private static readonly Lazy<Scratch> Folder = new(() =>
    {
        var scratch = new Scratch();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => scratch.Dispose();
        return scratch;
    });

    private static readonly ConcurrentDictionary<string, Lazy<string>> Built = [];

    public static string Example(string path) => Path.Combine(Outside.Repository, "examples", path);

    public static void RequireEmulator()
    {
        Outside.Find("avr-gcc");
        Outside.Find("cc");
        Assert.SkipUnless(File.Exists("/usr/include/simavr/sim_avr.h"), "libsimavr-dev is not installed.");
    }

    public static void RequireArduino()
    {
        RequireEmulator();
        Assert.SkipUnless(Directory.Exists("/usr/share/arduino/hardware/arduino/avr"), "arduino-core-avr is not installed.");
    }

    /// <summary>A build of the example sketch, such as <c>hasty-clock.elf</c>.</summary>
    public static string Sketch(string file, string board = "uno")
    {
        RequireArduino();
        string[] builds = board == "uno" ? [] : ["counter", "hardware-spi"];
        return Path.Combine(Once(board, folder => Succeed(Example("arduino/build"), ["-b", board, "-o", folder, .. builds])), file);
    }

    /// <summary>The example in plain C, which has its bus on PB0 to PB2 of any AVR.</summary>
    public static string Counter(string mcu, params string[] flags) =>
        Link(mcu, ["-I", Example("c-driver"), Example("avr/firmware.c"), Example("c-driver/tm1638.c"), .. flags]);

    /// <summary>An ATmega328P's program at 16 MHz, whose first line is line 1 of <c>test.c</c>.</summary>
    public static string Compile(string code, params string[] flags)
    {
        RequireEmulator();
        string source = Once(code, path => File.WriteAllText(path, $"{Driver}#line 1 \"test.c\"\n{code}\n"));
        return Link("atmega328p", [.. flags, "-x", "c", source]);
    }

    public static string HexOf(string elf) => Once("hex " + elf, path => Succeed("avr-objcopy", "-O", "ihex", elf, path));

    private static string Link(string mcu, string[] arguments)
    {
        RequireEmulator();
        string[] clock = arguments.Any(argument => argument.StartsWith("-DF_CPU", StringComparison.Ordinal)) ? [] : ["-DF_CPU=16000000"];
        return Once($"{mcu} {string.Join(' ', arguments)}",
            path => Succeed("avr-gcc", [$"-mmcu={mcu}", "-Os", "-std=gnu11", "-o", path, .. clock, .. arguments]));
    }

    private static string Once(string key, Action<string> make) => Built.GetOrAdd(key, _ => new Lazy<string>(() =>
    {
        string path = Folder.Value.PathOf(Path.GetRandomFileName());
        make(path);
        return path;
    })).Value;

    private static void Succeed(string program, params string[] args)
    {
        Outcome outcome = Outside.Run(program, args);
        Assert.True(outcome.Exit == 0, outcome.ToString());
    }
}

using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Captures.Logs;
using Htm16xx.Sim.Checking;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim;

/// <summary>What <see cref="Checker"/> is told. Whatever is left null is found, guessed or left unchecked.</summary>
public sealed class CheckOptions
{
    /// <summary>A part's name, such as <c>TM1638</c>, or the path of a part file.</summary>
    public string? Chip { get; init; }

    /// <summary>A built-in board's name, or the path of a board file.</summary>
    public string? Board { get; init; }

    /// <summary>STB's channel, by name or number. Only that chip is then checked.</summary>
    public string? Stb { get; init; }

    /// <summary>CLK's channel.</summary>
    public string? Clk { get; init; }

    /// <summary>DIO's channel, or DIN's.</summary>
    public string? Dio { get; init; }

    /// <summary>One for each chip, where they differ: in the order of their channels, unless each names its STB.</summary>
    public IReadOnlyList<ChipChoice> PerChip { get; init; } = [];

    /// <summary>The capture starts at power-on, which enables the start-up rules. A vector says so itself.</summary>
    public bool? PowerOn { get; init; }

    /// <summary>The analyzer's rate, if the file does not give it.</summary>
    public long? SampleRateHz { get; init; }

    /// <summary>Pulses shorter than this, at most 1 s, are dropped.</summary>
    public SimTime Deglitch { get; init; }

    /// <summary>The radix of a byte log's numbers, where they do not state their own.</summary>
    public Radix? Radix { get; init; }

    /// <summary>The order in which the writer of a byte log took the bits.</summary>
    public BitOrder? BitOrder { get; init; }

    /// <summary>The chip's supply, from 1 to 20 volts, to check the levels of an analog capture.</summary>
    public double? Vdd { get; init; }

    /// <summary>Keys that were held, such as <c>K1/KS3@5ms..20ms</c>. The captured key reads must agree.</summary>
    public IReadOnlyList<string> Presses { get; init; } = [];

    /// <summary>Firmware's MCU or Arduino board, such as <c>atmega2560</c> or <c>mega</c>. Its pins are named as in <c>PD7</c>.</summary>
    public string? Mcu { get; init; }

    /// <summary>Firmware's clock, from 1 kHz to 64 MHz.</summary>
    public long? ClockHz { get; init; }

    /// <summary>For how long to run firmware.</summary>
    public SimTime? Duration { get; init; }

    /// <summary>For firmware or a vector, as <c>ChipOptions.PullUpOhms</c>.</summary>
    public double? PullUpOhms { get; init; }

    /// <summary>For firmware or a vector, as <c>ChipOptions.LinePicofarads</c>.</summary>
    public double? LinePicofarads { get; init; }

    /// <summary>Warnings fail too.</summary>
    public bool Strict { get; init; }

    /// <summary>A timing rule that the input is too coarse to settle, or has no times for, fails too.</summary>
    public bool RequireProof { get; init; }

    /// <summary>The names of rules whose findings are left out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    internal Standard ToStandard() => new() { IsStrict = Strict, RequiresProof = RequireProof, Ignored = [.. Ignore.Select(RuleBook.Get)] };

    internal RunOptions ToRunOptions(CancellationToken cancellation)
    {
        Require(SampleRateHz is null or (>= 1 and <= SimTime.PerSecond), "SampleRateHz must be from 1 Hz to 1 THz.");
        Require(ChipSetup.IsShortTime(Deglitch), "Deglitch must be from 0 to 1 s.");
        Require(Vdd is null or (>= 1 and <= 20), "Vdd must be from 1 to 20 V.");
        Require(Radix is null || Enum.IsDefined(Radix.Value), "Radix must be Hex, Dec or Bin.");
        Require(BitOrder is null || Enum.IsDefined(BitOrder.Value), "BitOrder must be Lsb or Msb.");
        Require(ClockHz is null or (>= FirmwareOptions.SlowestClockHz and <= FirmwareOptions.FastestClockHz),
            "ClockHz must be from 1 kHz to 64 MHz.");
        Require(Duration is null || (Duration > SimTime.Zero && Duration <= SimTime.Limit), "Duration must be from 1 ps to 50 days.");
        return new RunOptions
        {
            Chips = [.. PerChip.DefaultIfEmpty(new ChipChoice()).Select(Completed)],
            PowerOn = PowerOn,
            Presses = Presses,
            Vdd = Vdd,
            PullUpOhms = PullUpOhms,
            LinePicofarads = LinePicofarads,
            Firmware = new FirmwareOptions { Mcu = Mcu, ClockHz = ClockHz, Duration = Duration },
            Capture = new CaptureOptions
            {
                SampleRateHz = SampleRateHz,
                Deglitch = Deglitch,
                Log = new LogOptions(Radix, BitOrder),
                Cancellation = cancellation,
            },
        };
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new ArgumentOutOfRangeException(null, message);
    }

    private ChipChoice Completed(ChipChoice own) => new()
    {
        Chip = own.Chip ?? Chip,
        Board = own.Board ?? Board,
        Stb = own.Stb ?? Stb,
        Clk = own.Clk ?? Clk,
        Dio = own.Dio ?? Dio,
        Dout = own.Dout,
        Bin2 = own.Bin2,
        Bin3 = own.Bin3,
    };
}

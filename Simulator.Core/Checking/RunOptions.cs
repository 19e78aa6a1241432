using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Signals;

namespace Htm16xx.Sim.Checking;

/// <summary>What the user said about the chip and its surroundings. Null is not said.</summary>
internal sealed record RunOptions
{
    /// <summary>One for all the chips that there are, or one for each.</summary>
    public IReadOnlyList<ChipChoice> Chips { get; init; } = [new()];

    public bool? PowerOn { get; init; }

    public long? OscillatorHz { get; init; }

    public SimTime? Phase { get; init; }

    public SimTime? Bounce { get; init; }

    public bool? TouchParallel { get; init; }

    public bool? TouchLowPower { get; init; }

    /// <summary>Each as <c>KEY@FROM..TO</c>.</summary>
    public IReadOnlyList<string> Presses { get; init; } = [];

    public double? Vdd { get; init; }

    public double? PullUpOhms { get; init; }

    public double? LinePicofarads { get; init; }

    /// <summary>How to read a capture. Its pins are those of <see cref="Chips"/>.</summary>
    public CaptureOptions Capture { get; init; } = new();

    /// <summary>How to run firmware. Its pins too are those of <see cref="Chips"/>.</summary>
    public FirmwareOptions Firmware { get; init; } = new();

    /// <summary>The run goes on for as long as someone watches it, so nothing can wait for its end.</summary>
    public bool IsEndless { get; init; }

    /// <summary>A touched pad is enough to run on, with an idle bus: its pins can be drawn, though nothing can be judged.</summary>
    public bool PadsSuffice { get; init; }

    /// <summary>What can take only one chip, for the refusal of several; null when any number will do.</summary>
    public string? OneChipFor { get; init; }

    /// <summary>The caller plays the run again if a chip turns up late, so the capture need not be read ahead for one.</summary>
    public bool MayStartOver { get; init; }

    /// <summary>Whether the run goes on when no part is named, or asks for one.</summary>
    public PartGuessing Guessing { get; init; }

    /// <summary>The part and board files among the names given.</summary>
    public IEnumerable<string> NamedFiles => Chips.SelectMany(chip => new[] { chip.Chip, chip.Board }).OfType<string>();

    /// <summary>How to read a capture for one chip, whose part may not be known.</summary>
    public CaptureOptions CaptureFor(ChipChoice chip, Part? part) => Capture with
    {
        Stb = chip.Stb,
        Clk = chip.Clk,
        Dio = chip.Dio,
        Dout = chip.Dout,
        Bin2 = chip.Bin2,
        Bin3 = chip.Bin3,
        Protocol = part?.Protocol,
        Log = Capture.Log with { Part = part },
        IsReadTwice = part is null,
        WantsDout = part is { HasSeparateDout: true },
        WantsTouch = part is { HasTouch: true },
    };

    /// <summary>The setup, with what was said in place of its own values.</summary>
    public ChipSetup AppliedTo(ChipSetup setup) => setup with
    {
        PowerOn = PowerOn ?? setup.PowerOn,
        OscillatorHz = OscillatorHz ?? setup.OscillatorHz,
        Phase = Phase ?? setup.Phase,
        Bounce = Bounce ?? setup.Bounce,
        Load = LineLoad.Of(PullUpOhms ?? setup.Load?.PullUpOhms, LinePicofarads ?? setup.Load?.Picofarads),
        TouchParallel = TouchParallel ?? setup.TouchParallel,
        TouchLowPower = TouchLowPower ?? setup.TouchLowPower,
    };
}

using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Checking;

/// <summary>What the user said about the chip and its surroundings. Null is not said.</summary>
internal sealed record StimulusOptions
{
    /// <summary>A part's name, or a part file.</summary>
    public string? Chip { get; init; }

    /// <summary>A board's name, or a board file.</summary>
    public string? Board { get; init; }

    public bool? PowerOn { get; init; }

    public long? OscillatorHz { get; init; }

    public SimTime? Phase { get; init; }

    public SimTime? Bounce { get; init; }

    public bool? TouchParallel { get; init; }

    public bool? TouchLowPower { get; init; }

    /// <summary>Each as <c>KEY@FROM..TO</c>.</summary>
    public IReadOnlyList<string> Presses { get; init; } = [];

    public double? Vdd { get; init; }

    public CaptureOptions Capture { get; init; } = new();

    /// <summary>A touched pad is enough to run on, with an idle bus: its pins can be drawn, though nothing can be judged.</summary>
    public bool PadsSuffice { get; init; }

    /// <summary>The setup, with what was said in place of its own values.</summary>
    public ChipSetup AppliedTo(ChipSetup setup) => setup with
    {
        PowerOn = PowerOn ?? setup.PowerOn,
        OscillatorHz = OscillatorHz ?? setup.OscillatorHz,
        Phase = Phase ?? setup.Phase,
        Bounce = Bounce ?? setup.Bounce,
        TouchParallel = TouchParallel ?? setup.TouchParallel,
        TouchLowPower = TouchLowPower ?? setup.TouchLowPower,
    };
}

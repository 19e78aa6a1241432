namespace Htm16xx.Sim.Parts;

/// <summary>A part's electrical table. Whatever its own datasheet does not give is null.</summary>
internal sealed record Electrical
{
    /// <summary>Stands in where a sheet gives no operating range: the widest that the other sheets give between them.</summary>
    public static Rating WidestSupply => new(2.8, Most: 6);

    /// <summary>Volts. Stands in where a sheet gives no limit: that of nearly all the others.</summary>
    public const double UsualInputPastSupply = 0.5;

    // Most sheets give only a typical frequency, and real oscillators stray.
    private const double UsualOscillatorTolerance = 0.3;

    // A table headed "VDD = 5 V" is taken to hold for an ordinary 5 V rail.
    private const double LeastOfFiveVoltRail = 4.5;

    /// <summary>The operating range, in volts. Some sheets give only a typical value.</summary>
    public Rating? Supply { get; init; }

    /// <summary>The supply, in volts, for which the bus timing is stated.</summary>
    public Rating? TimedSupply { get; init; }

    /// <summary>The absolute maximum supply, in volts.</summary>
    public double? MostSupply { get; init; }

    /// <summary>How many volts an input may be above VDD or below ground.</summary>
    public double? InputPastSupply { get; init; }

    /// <summary>Milliamperes.</summary>
    public Rating? SupplyCurrent { get; init; }

    /// <summary>Milliamperes out of a SEG pin.</summary>
    public Rating? SegmentCurrent { get; init; }

    /// <summary>Milliamperes into a GRID pin.</summary>
    public Rating? GridCurrent { get; init; }

    /// <summary>Milliamperes into the data pin while it sends a 0.</summary>
    public Rating? DataCurrent { get; init; }

    /// <summary>The absolute maximum out of a SEG pin, in milliamperes.</summary>
    public double? MostSegmentCurrent { get; init; }

    /// <summary>The absolute maximum into a GRID pin, in milliamperes.</summary>
    public double? MostGridCurrent { get; init; }

    /// <summary>Kilohms on the bus pins, inside the chip.</summary>
    public Rating? PullUpInside { get; init; }

    /// <summary>Kilohms that the sheet asks the board to put on the data line.</summary>
    public Rating? PullUpOutside { get; init; }

    /// <summary>Kilohms on the K pins, inside the chip.</summary>
    public Rating? KeyPullDown { get; init; }

    /// <summary>Kilohertz.</summary>
    public Rating? Oscillator { get; init; }

    public IReadOnlyList<string> Packages { get; init; } = [];

    /// <summary>What <c>supply-range</c> holds the supply to.</summary>
    public Rating AllowedSupply => Supply is { IsRange: true } stated ? stated : WidestSupply;

    /// <summary>What <c>input-level</c> holds an input to.</summary>
    public double AllowedPastSupply => InputPastSupply ?? UsualInputPastSupply;

    /// <summary>How far a real oscillator may be from its nominal frequency, as a share of it.</summary>
    public double OscillatorTolerance => Oscillator is { Least: double least, Typical: double typical }
        ? Math.Max(UsualOscillatorTolerance, (typical - least) / typical)
        : UsualOscillatorTolerance;

    public bool IsTimingStatedAt(double vdd) => vdd >= (TimedSupply?.Least ?? LeastOfFiveVoltRail);
}

namespace Htm16xx.Sim;

/// <summary>How a <see cref="VirtualChip"/> is wired and started.</summary>
public sealed class ChipOptions
{
    /// <summary>A built-in board's name or the path of a board file. The default is <c>cathode</c>.</summary>
    public string? Board { get; init; }

    /// <summary>The oscillator's frequency, from 1 kHz to 100 MHz. The default is the part's nominal one.</summary>
    public long? OscillatorHz { get; init; }

    /// <summary>How far into a frame the scan is at time 0.</summary>
    public SimTime Phase { get; init; }

    /// <summary>For how long a key's contact chatters after each press and release. The default is not at all.</summary>
    public SimTime Bounce { get; init; }

    /// <summary>
    /// The resistor on each line, from 100 ohms to 10 M, or <see cref="double.PositiveInfinity"/> for none. With this or
    /// <see cref="LinePicofarads"/> a line that is let go rises late, and the one not given is 10 k or 100 pF.
    /// </summary>
    public double? PullUpOhms { get; init; }

    /// <summary>The capacitance of each line, from 1 pF to 1 uF.</summary>
    public double? LinePicofarads { get; init; }

    /// <summary>On a part with separate DIN and DOUT: the board ties them into one line.</summary>
    public bool DinTiedToDout { get; init; }

    /// <summary>TM1649: OMS is grounded, which selects the parallel touch output.</summary>
    public bool OmsGrounded { get; init; }

    /// <summary>TM1649: LSC is grounded, which slows waking from standby.</summary>
    public bool LscGrounded { get; init; }
}

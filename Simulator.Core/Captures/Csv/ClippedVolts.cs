using System.Text;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>Stands in for the samples of one line that are off the scale, which a PicoScope writes as infinite.</summary>
internal struct ClippedVolts
{
    private float highest;
    private float lowest;

    /// <summary>1 for a cell that is off the top of the scale, -1 off the bottom, and otherwise 0.</summary>
    public static int SignOf(ReadOnlySpan<byte> cell)
    {
        ReadOnlySpan<byte> word = cell.TrimStart("+-"u8);
        if (!Ascii.EqualsIgnoreCase(word, "inf"u8) && !Ascii.EqualsIgnoreCase(word, "infinity"u8))
            return 0;
        return cell[0] == '-' ? -1 : 1;
    }

    public float Seen(float volts)
    {
        if (Math.Abs(volts) <= Analog.LogicSwing.MaxVolts)
        {
            highest = Math.Max(highest, volts);
            lowest = Math.Min(lowest, volts);
        }

        return volts;
    }

    /// <summary>The furthest that the line has gone that way within the scale.</summary>
    public readonly float Beyond(int sign) => sign > 0 ? highest : lowest;
}

using System.Text;
using Htm16xx.Sim.Captures.Analog;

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

    /// <summary>Replaces each infinite sample with the furthest that the line has gone that way within the scale.</summary>
    public void Replace(Span<float> volts)
    {
        if (VoltRuns.AreAllReal(volts))
        {
            (float min, float max) = VoltRuns.Range(volts);
            Widen(min, max);
            return;
        }

        foreach (ref float value in volts)
        {
            if (float.IsInfinity(value))
                value = value > 0 ? highest : lowest;
            else if (VoltRuns.IsReal(value))
                Widen(value, value);
        }
    }

    private void Widen(float min, float max)
    {
        lowest = Math.Min(lowest, min);
        highest = Math.Max(highest, max);
    }
}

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

    /// <summary>Replaces each infinite sample with the furthest that the line has gone that way within the scale.</summary>
    /// <param name="volts">From this line's first sample on.</param>
    /// <param name="stride">From one of its samples to the next.</param>
    public void Replace(Span<float> volts, int stride)
    {
        for (int i = 0; i < volts.Length; i += stride)
        {
            if (volts[i] > highest)
                volts[i] = highest = float.IsFinite(volts[i]) ? volts[i] : highest;
            else if (volts[i] < lowest)
                volts[i] = lowest = float.IsFinite(volts[i]) ? volts[i] : lowest;
        }
    }
}

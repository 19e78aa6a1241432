namespace Htm16xx.Sim.Chip;

/// <summary>One low pulse of BIN2, with all that is needed to judge it later.</summary>
internal readonly record struct TouchClock(SimTime Fell, SimTime Rose)
{
    /// <summary>For how many picoseconds BIN2 was high before it.</summary>
    public long HighBefore { get; init; }

    /// <summary>That was long for this host's clock: it stopped, between words or inside one.</summary>
    public bool FollowsStop { get; init; }

    /// <summary>That was long enough for the word to start over.</summary>
    public bool FollowsQuiet { get; init; }

    /// <summary>A level lasted only one sample, so the analyzer may have missed others.</summary>
    public bool IsUndersampled { get; init; }

    /// <summary>BIN3 at the rising edge.</summary>
    public bool Bit { get; init; }

    /// <summary>The word that the model was sending.</summary>
    public int ModelledWord { get; init; }

    /// <summary>What the presses allow a real chip to report at this time.</summary>
    public PadRange Pads { get; init; }

    /// <summary>The captured bits of a word's clocks, lowest first.</summary>
    public static int WordOf(ReadOnlySpan<TouchClock> clocks)
    {
        int word = 0;
        for (int bit = 0; bit < clocks.Length; bit++)
            word |= (clocks[bit].Bit ? 1 : 0) << bit;
        return word;
    }

    public static bool HasQuietInside(ReadOnlySpan<TouchClock> clocks)
    {
        foreach (TouchClock clock in clocks[1..])
        {
            if (clock.FollowsQuiet)
                return true;
        }

        return false;
    }
}

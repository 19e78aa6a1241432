namespace Htm16xx.Sim.Captures.Text;

/// <summary>
/// Turns ordinary text into rows of levels, on any thread and with no knowledge of the text before it. It never refuses and never
/// makes a note: it stops short of anything that might need either, and leaves that to its format's reader.
/// </summary>
/// <param name="mostRows">It also stops after this many.</param>
internal abstract class QuickParser(int mostRows)
{
    public ParsedRows Rows { get; } = new(mostRows);

    /// <summary>Adds to <see cref="Rows"/>, which must be open, and returns how many bytes it took.</summary>
    /// <param name="text">Starts between two words or lines, and has <see cref="TextWindow.Margin"/> bytes either side.</param>
    public abstract int Parse(ReadOnlySpan<byte> text);
}

using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>
/// One change of value, as it is written. <c>1!</c> is one word. <c>b101 !</c>, <c>r1.5 !</c> and <c>sIDLE !</c> are two, and so is the
/// <c>1 !</c> that a few writers use. A port of an extended dump has four: <c>pU 0 6 &lt;0</c>, with two strengths before the identifier.
/// </summary>
internal ref struct VcdValue
{
    private const int StrengthWords = 2;

    private ReadOnlySpan<byte> letters;

    // Null for a real or a string.
    private VcdStates? states;

    public ReadOnlySpan<byte> Identifier { get; private set; }

    /// <summary>Up to the end of the identifier.</summary>
    public int Length { get; private set; }

    /// <summary>Whether it gives levels, and spells them rightly.</summary>
    public readonly bool HasLevels => states is not null && states.Spells(letters);

    /// <summary>False if the text does not start as a value does. If the value runs to the text's end, it may be cut.</summary>
    public static bool TryRead(ReadOnlySpan<byte> text, out VcdValue value)
    {
        value = default;
        byte kind = text[0];
        bool isScalar = VcdStates.Plain.Has(kind);
        if (isScalar || kind is (byte)'b' or (byte)'B')
            value.states = VcdStates.Plain;
        else if (kind == 'p')
            value.states = VcdStates.Ports;
        else if (kind is not ((byte)'r' or (byte)'R' or (byte)'s' or (byte)'S'))
            return false;

        int start = 1;
        int end = VcdWords.EndOfWord(text, start);
        value.letters = isScalar ? text[..1] : text[1..end];

        // PyMTL3 leaves Python's prefix on: b0b01.
        if (kind != 'p' && value.letters is [(byte)'0', (byte)'b', ..])
            value.letters = value.letters[2..];
        int wordsLeft = (isScalar && end > start ? 0 : 1) + (kind == 'p' ? StrengthWords : 0);
        for (; wordsLeft > 0; wordsLeft--)
        {
            start = VcdWords.EndOfSpace(text, end);
            end = VcdWords.EndOfWord(text, start);
        }

        value.Identifier = text[start..end];
        value.Length = end;
        return true;
    }

    /// <summary>Counted from the right. Null is unknown.</summary>
    public readonly bool? IsHigh(int bit) => states!.IsHigh(letters, bit);

    public readonly LineLevels LevelsOf(VcdSignal signal) => states!.LevelsOf(letters, signal.Selected);
}

using System.Globalization;
using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>One way to make bytes of a log's words.</summary>
/// <param name="Radix">Of the words that do not state their own.</param>
/// <param name="IsWide">A long word is one byte printed as a wider integer (<c>FFFFFFC0</c>, <c>00C0</c>), not bytes run together.</param>
/// <param name="IsReversed">The bits of each byte are in the opposite order to the chip's.</param>
internal readonly record struct Notation(Radix Radix, bool IsWide = false, bool IsReversed = false)
{
    private const int HexDigitsPerByte = 2;
    private const int BitsPerByte = 8;

    /// <summary>Those that the options allow, the plainest first.</summary>
    public static IEnumerable<Notation> Allowed(LogOptions options) =>
        from order in Enum.GetValues<BitOrder>()
        where order == (options.BitOrder ?? order)
        from radix in Enum.GetValues<Radix>()
        where radix == (options.Radix ?? radix)
        from isWide in (bool[])[false, true]
        select new Notation(radix, isWide, order == BitOrder.Msb);

    public string RadixName => Radix switch { Radix.Hex => "hex", Radix.Dec => "decimal", _ => "binary" };

    /// <summary>The bytes of some words, or null if one of them is no byte.</summary>
    public byte[]? Read(List<LogWord> words)
    {
        var bytes = new List<byte>(words.Count);
        foreach (LogWord word in words)
        {
            if (!TryRead(word, bytes))
                return null;
        }

        return [.. bytes];
    }

    /// <summary>The first byte of a word, or null if it is no byte.</summary>
    public byte? First(LogWord word) => Read([word])?[0];

    /// <summary>The byte that two hex digits make.</summary>
    public static bool TryReadPair(char high, char low, out byte value)
    {
        value = (byte)((ValueOf(high) << 4) | ValueOf(low));
        return char.IsAsciiHexDigit(high) && char.IsAsciiHexDigit(low);
    }

    /// <summary>Adds the word's bytes.</summary>
    public bool TryRead(LogWord word, List<byte> bytes)
    {
        // The usual spellings: C0 and 0xC0.
        string text = word.Text;
        bool mayBePair = text is ['0', 'x', _, _] || (Radix == Radix.Hex && text.Length == HexDigitsPerByte);
        if (mayBePair && TryReadPair(text[^2], text[^1], out byte pair))
            return Add(pair, bytes);
        Radix radix = word.StatedRadix(out ReadOnlySpan<char> digits) ?? Radix;
        int width = radix == Radix.Hex ? HexDigitsPerByte : BitsPerByte;

        // An assembler writes C0h as 0C0h.
        if (digits is ['0', _, _] && word.Text[^1] is 'h' or 'H')
            digits = digits[1..];
        if (radix == Radix.Dec || IsWide || digits.Length <= width)
            return TryAdd(digits, radix, bytes);
        if (digits.Length % width != 0)
            return false;
        for (; !digits.IsEmpty; digits = digits[width..])
        {
            if (!TryAdd(digits[..width], radix, bytes))
                return false;
        }

        return true;
    }

    // A negative char, printed as an unsigned integer of 16, 32 or 64 bits.
    private static bool IsSignExtended(ulong value) =>
        (value | (ulong)sbyte.MaxValue) is ushort.MaxValue or uint.MaxValue or ulong.MaxValue;

    private static int ValueOf(char hexDigit) => hexDigit <= '9' ? hexDigit - '0' : hexDigit - (hexDigit < 'a' ? 'A' : 'a') + 10;

    private bool TryAdd(ReadOnlySpan<char> digits, Radix radix, List<byte> bytes)
    {
        NumberStyles style = radix switch
        {
            Radix.Hex => NumberStyles.AllowHexSpecifier,
            Radix.Bin => NumberStyles.AllowBinarySpecifier,
            _ => NumberStyles.None,
        };
        bool isNegative = radix == Radix.Dec && digits is ['-', ..];
        if (!ulong.TryParse(isNegative ? digits[1..] : digits, style, CultureInfo.InvariantCulture, out ulong value))
            return false;
        value = isNegative ? 0 - value : value;
        bool fits = value <= byte.MaxValue || ((IsWide || isNegative) && IsSignExtended(value));

        // No one pads a byte to three hex digits, or to four decimal ones: 064 is decimal, and 00000011 is not.
        bool isOddlyPadded = radix == Radix.Hex ? digits.Length is > HexDigitsPerByte and not (4 or 8 or 16)
            : radix == Radix.Dec && digits is ['0', _, _, _, ..];
        return fits && !isOddlyPadded && Add((byte)value, bytes);
    }

    private bool Add(byte value, List<byte> bytes)
    {
        bytes.Add(IsReversed ? (byte)FrameShape.Reverse(value) : value);
        return true;
    }
}

using System.Buffers;
using System.Text;
using Htm16xx.Sim.Captures.Text;

namespace Htm16xx.Sim.Captures.Logs;

/// <summary>A word of a log that may be a number, and what its spelling shows.</summary>
internal readonly record struct LogWord(string Text, long Line)
{
    private const int BitsPerByte = 8;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");

    /// <summary>As a message may show it.</summary>
    public string Quoted => TextWindow.Quote(Encoding.UTF8.GetBytes(Text));

    public bool StatesRadix => StatedRadix(out _) is not null;

    /// <summary>Without any prefix or suffix.</summary>
    public ReadOnlySpan<char> Digits
    {
        get
        {
            StatedRadix(out ReadOnlySpan<char> digits);
            return digits;
        }
    }

    public bool IsAllDigits => !Text.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>As people write a count or a temperature: it takes more than its spelling to show that this is a byte.</summary>
    public bool IsOrdinaryNumber => IsAllDigits && Text is not ['0', _, ..] && !IsLongBinary;

    /// <summary>Too many ones and zeros to be anything but binary.</summary>
    public bool IsLongBinary => Text.Length > 4 && IsBinary(Text);

    /// <summary>Whether a word is a number in some radix.</summary>
    public static bool IsNumber(string text)
    {
        Radix? radix = new LogWord(text, 0).StatedRadix(out ReadOnlySpan<char> digits);
        if (radix is null && digits is ['-', _, ..])
            return !digits[1..].ContainsAnyExceptInRange('0', '9');
        return !digits.IsEmpty && !digits.ContainsAnyExcept(HexDigits);
    }

    public static LogWord Of(byte value, long line) => new($"0x{value:X2}", line);

    /// <summary>The radix that a prefix or a suffix gives, and the digits without it.</summary>
    public Radix? StatedRadix(out ReadOnlySpan<char> digits)
    {
        ReadOnlySpan<char> text = Text;
        (Radix? radix, Range range) = text switch
        {
            ['0' or '\\', 'x' or 'X', ..] => (Radix.Hex, 2..),
            ['$', _, ..] => (Radix.Hex, 1..),
            [_, 'h' or 'H'] when char.IsAsciiDigit(text[0]) => (Radix.Hex, ..^1),
            [_, _, 'h' or 'H'] or ['0', _, _, 'h' or 'H'] => (Radix.Hex, ..^1),
            ['0', 'b', _, ..] when IsBinary(text[2..]) => (Radix.Bin, 2..),
            ['0', 'B', ..] when text.Length == 2 + BitsPerByte && IsBinary(text[2..]) => (Radix.Bin, 2..),
            ['B' or 'b', ..] when text.Length == 1 + BitsPerByte && IsBinary(text[1..]) => (Radix.Bin, 1..),
            [.., 'B' or 'b'] when text.Length == 1 + BitsPerByte && IsBinary(text[..^1]) => (Radix.Bin, ..^1),
            ['8', '\'', 'h' or 'H', ..] => (Radix.Hex, 3..),
            ['8', '\'', 'b' or 'B', ..] => (Radix.Bin, 3..),
            ['8', '\'', 'd' or 'D', ..] => (Radix.Dec, 3..),
            _ => (default(Radix?), ..),
        };
        digits = text[range];
        return radix;
    }

    private static bool IsBinary(ReadOnlySpan<char> digits) => !digits.ContainsAnyExcept('0', '1');
}

using Htm16xx.Sim.Boards.Learning;

namespace Htm16xx.Sim.Boards;

/// <summary>
/// Tells what panels usually say from a jumble. More than half of all shapes are some character, so a number on a panel with scrambled
/// segments often reads as letters, but seldom as these.
/// </summary>
internal static class PlainText
{
    private const int LeastHexDigits = 6;
    private const int MostCodeDigits = 2;

    // None has more than one letter without an agreed shape, or it would match too much.
    private static readonly string[] Words =
        ("abc abcd abcde add auto bad bat batt beef boil boot busy cafe cal call card cd ch close code cold cool data date dead disc done "
        + "door eco end err error fail fan fast feed fill full good halt heat hello help hi hold hot idle in info init lo load loc menu "
        + "mode no nodisc off on open out pass pause pin play port press read ready rec reset run save sd set setup sleep start stop "
        + "temp test time tune usb wait").Split(' ');

    private static readonly string[] Units = ["\u00b0C", "\u00b0F", "\u00b0", "C", "F"];

    /// <summary>Whether each run of lit digits is a number, a number with a unit, a short code such as E01, or a usual word.</summary>
    /// <param name="shapes">Of each digit, from left to right.</param>
    public static bool IsPlain(int[] shapes)
    {
        foreach (Range run in shapes.AsSpan().SplitAny([0, Glyphs.ShapeOf('-')]))
        {
            if (!IsPlainRun(shapes[run]))
                return false;
        }

        return true;
    }

    /// <summary>1 if the digits make sense only from right to left, -1 if only as they are, and otherwise 0.</summary>
    /// <inheritdoc cref="IsPlain" path="/param"/>
    public static int LeadOfReverse(int[] shapes) => Sense([.. Enumerable.Reverse(shapes)]) - Sense(shapes);

    // One letter beside a number may stand on either side of it, as in C1 and 1C, so that tells no direction.
    private static int Sense(int[] shapes)
    {
        bool hasDegrees = string.Concat(shapes.Select(Glyphs.Read)).Contains(Units[0], StringComparison.Ordinal);
        return hasDegrees || (IsPlain(shapes) && shapes.Count(shape => Shapes.ValueOf(shape) == Shapes.Other) > 1) ? 1 : 0;
    }

    private static bool IsPlainRun(int[] shapes)
    {
        string text = string.Concat(shapes.Select(Glyphs.Read));
        int numerals = text.TakeWhile(char.IsAsciiDigit).Count();
        return numerals == text.Length
            || (numerals > 0 && Units.Contains(text[numerals..]))
            || (text.Length >= LeastHexDigits && text.All(char.IsAsciiHexDigit))
            || (text is ['E' or 'F' or 'P', .. { Length: > 0 and <= MostCodeDigits } code] && code.All(char.IsAsciiDigit))
            || Words.Any(word => StartsWith(shapes, word) && text.Skip(word.Length).All(char.IsAsciiDigit));
    }

    private static bool StartsWith(int[] shapes, string word) =>
        word.Length <= shapes.Length && word.Index().All(letter => Shapes.Of(letter.Item).Contains(shapes[letter.Index]));
}

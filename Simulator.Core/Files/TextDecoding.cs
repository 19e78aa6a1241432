using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Htm16xx.Sim.Files;

/// <summary>Turns bytes into text, whatever an editor, a spreadsheet or an analyzer saved them as.</summary>
internal static class TextDecoding
{
    /// <summary>How much of a file <see cref="WideEncodingOf"/> looks at.</summary>
    public const int SniffBytes = 512;

    private const int Gbk = 936, ShiftJis = 932, Cyrillic = 1251, Western = 1252;

    /// <summary>UTF-16 or UTF-32, by byte-order mark or by where the zero bytes fall; null when ASCII is stored as ASCII.</summary>
    public static Encoding? WideEncodingOf(ReadOnlySpan<byte> start, out int markLength)
    {
        (Encoding? marked, markLength) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => ((Encoding?)null, 0),
        };
        if (markLength > 0)
            return marked;

        int pairs = Math.Min(start.Length, SniffBytes) / 2, little = 0, big = 0;
        for (int i = 0; i < 2 * pairs; i += 2)
        {
            little += start[i] != 0 && start[i + 1] == 0 ? 1 : 0;
            big += start[i] == 0 && start[i + 1] != 0 ? 1 : 0;
        }

        return little > pairs / 4 && little > 8 * big ? Encoding.Unicode
            : big > pairs / 4 && big > 8 * little ? Encoding.BigEndianUnicode
            : null;
    }

    /// <summary>The code page that bytes read best in, or null when they are UTF-8, give or take a stray byte.</summary>
    public static Encoding? CodePageOf(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes) || IsMostlyUtf8(bytes))
            return null;
        return CodePage(HasKana(bytes) ? ShiftJis : GuessFromRuns(bytes));
    }

    /// <summary>The sentence that tells the user of a guess.</summary>
    public static string GuessNote(Encoding codePage)
    {
        string name = codePage.CodePage switch { Gbk => "GB2312", ShiftJis => "Shift JIS", int number => $"Windows-{number}" };
        return $"The text is not UTF-8 and was read as {name}. If a name looks wrong, save the file as UTF-8.";
    }

    /// <summary>Text in a code page, or else in UTF-8 with any stray byte read as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, Encoding? codePage)
    {
        if (codePage is not null || Utf8.IsValid(bytes))
            return (codePage ?? Encoding.UTF8).GetString(bytes);
        var text = new StringBuilder();
        Encoding western = CodePage(Western);
        for (int length; !bytes.IsEmpty; bytes = bytes[length..])
        {
            bool valid = Rune.DecodeFromUtf8(bytes, out Rune rune, out length) == OperationStatus.Done;
            text.Append(valid ? rune.ToString() : western.GetString(bytes[..length]));
        }

        return text.ToString();
    }

    /// <summary>The ASCII that a typographic or full-width character stands for in a number or a unit; others are unchanged.</summary>
    public static int Plain(int character) => character switch
    {
        0xA0 or 0x2007 or 0x2009 or 0x202F or 0x3000 or 0xFEFF => ' ',
        0xB5 or 0x3BC => 'u',
        0x2013 or 0x2212 => '-',
        0x2019 => '\'',
        >= 0xFF01 and <= 0xFF5E => character - 0xFEE0,
        _ => character,
    };

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    // Pairs in a double-byte code page are often valid UTF-8 by chance, but their strays are rarely alone among ASCII.
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        int whole = 0, strays = 0;
        for (Range run = NextRun(bytes, 0); !bytes[run].IsEmpty; run = NextRun(bytes, run.End.Value))
        {
            if (Utf8.IsValid(bytes[run]))
                whole++;
            else if (bytes[run].Length == 1)
                strays++;
            else
                return false;
        }

        return whole >= strays;
    }

    // Japanese text is never without kana for long, and their first bytes are all but unused in the other code pages.
    private static bool HasKana(ReadOnlySpan<byte> bytes)
    {
        for (int i = 0; i + 3 < bytes.Length; i++)
        {
            if (bytes[i] is 0x82 or 0x83 && bytes[i + 2] is >= 0x81 and <= 0x83)
                return true;
        }

        return false;
    }

    // Accents come singly or in pairs inside ASCII words. Chinese comes in pairs whose first byte is rarely over D7; Cyrillic
    // comes in whole words, mostly of bytes from E0.
    private static int GuessFromRuns(ReadOnlySpan<byte> bytes)
    {
        int western = 0, chinese = 0, cyrillic = 0;
        for (Range run = NextRun(bytes, 0); !bytes[run].IsEmpty; run = NextRun(bytes, run.End.Value))
        {
            (int start, int length) = run.GetOffsetAndLength(bytes.Length);
            bool insideWord = (start > 0 && char.IsAsciiLetterLower((char)bytes[start - 1]))
                || (start + length < bytes.Length && char.IsAsciiLetterLower((char)bytes[start + length]));
            int commonPairs = 0;
            for (int i = start; i + 1 < start + length; i += 2)
                commonPairs += bytes[i] is >= 0xA1 and <= 0xD7 && bytes[i + 1] >= 0xA1 ? 1 : 0;

            if (length == 1 || (length == 2 && insideWord && bytes[start] >= 0xC0))
                western += length;
            else if ((length % 2 == 0 && commonPairs * 3 >= length) || bytes[run].ContainsAnyInRange((byte)0x81, (byte)0xA7))
                chinese += length;
            else
                cyrillic += length;
        }

        return western >= Math.Max(chinese, cyrillic) ? Western : chinese >= cyrillic ? Gbk : Cyrillic;
    }

    // The next run of bytes outside ASCII; empty when there is none.
    private static Range NextRun(ReadOnlySpan<byte> bytes, int from)
    {
        int skip = bytes[from..].IndexOfAnyExceptInRange((byte)0, (byte)0x7F);
        if (skip < 0)
            return from..from;
        int start = from + skip, length = bytes[start..].IndexOfAnyInRange((byte)0, (byte)0x7F);
        return start..(length < 0 ? bytes.Length : start + length);
    }
}

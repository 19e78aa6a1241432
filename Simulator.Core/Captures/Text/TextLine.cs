namespace Htm16xx.Sim.Captures.Text;

/// <summary>Where a line lies in some text.</summary>
/// <param name="Start">Its first byte.</param>
/// <param name="End">Just past its last, before the LF, CRLF or CR.</param>
/// <param name="Next">Where the next line starts.</param>
internal readonly record struct TextLine(int Start, int End, int Next)
{
    /// <summary>What is trimmed from a line: white space, and the end-of-file mark that DOS tools leave.</summary>
    private static ReadOnlySpan<byte> Blanks => " \t\x1A"u8;

    /// <summary>False for a last line with no line end, which may have been cut.</summary>
    public bool IsEnded => Next > End;

    private bool IsTooLong => End - Start > TextLimits.LineBytes;

    /// <summary>The line at an offset of the unread text, if all of it has arrived.</summary>
    public static bool TryFind(TextWindow text, int start, out TextLine line)
    {
        line = At(text.Unread, start);
        if (line.IsTooLong)
            throw text.TooLong(start);
        return line.IsEnded || (text.AtEnd && line.End > start);
    }

    /// <summary>The line at an offset, if its line end is there too and it is within the limit.</summary>
    public static TextLine? EndedIn(ReadOnlySpan<byte> text, int start) =>
        At(text, start) is { IsEnded: true, IsTooLong: false } line ? line : null;

    /// <summary>Whether a line holds nothing to read: it is blank, a comment, a code fence, or sigrok-cli talking.</summary>
    public static bool IsRemark(ReadOnlySpan<byte> line) => (line.IsEmpty || !StartsNumber(line[0])) && IsRemarkAfterBlanks(line);

    /// <summary>Whether a line that starts with this byte is surely no remark.</summary>
    public static bool StartsNumber(byte first) => first is (>= (byte)'0' and <= (byte)'9') or (byte)'-';

    public ReadOnlySpan<byte> In(TextWindow text) => text.Unread[Start..End];

    private static bool IsRemarkAfterBlanks(ReadOnlySpan<byte> line) => line.TrimStart(Blanks) switch
    {
        [] or [(byte)'"', (byte)'#' or (byte)';', (byte)' ', ..] => true,
        [(byte)'#', .. var rest] => !IsSpreadsheetError(rest),

        // With semicolons between cells, a row whose first cell is empty starts with one too.
        [(byte)';', .. var rest] => rest is [] or [(byte)' ' or (byte)';', ..] || !rest.TrimEnd((byte)';').Contains((byte)';'),
        [>= (byte)'0' and <= (byte)'9', ..] => false,
        var text => text.StartsWith("//"u8) || text.StartsWith("```"u8) || SigrokChatter.Is(text),
    };

    private static TextLine At(ReadOnlySpan<byte> text, int start)
    {
        int length = text[start..].IndexOfAny((byte)'\r', (byte)'\n');
        if (length < 0)
            return new TextLine(start, text.Length, text.Length);
        int end = start + length;
        return new TextLine(start, end, end + (text[end..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1));
    }

    // What follows the # of a first cell such as #REF!, #NAME?, #N/A or ####, in any of a spreadsheet's languages.
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> rest)
    {
        ReadOnlySpan<byte> cell = rest[..Math.Max(rest.IndexOfAny(",;\t"u8), 0)];
        return !cell.IsEmpty && !cell.Contains((byte)' ') && !cell.ContainsAnyInRange((byte)'a', (byte)'z')
            && (cell[^1] is (byte)'!' or (byte)'?' or (byte)'#' || cell is [(byte)'N', (byte)'/', _] or [(byte)'N', (byte)'V']);
    }
}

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

    /// <summary>The line at an offset of the unread text, if all of it has arrived.</summary>
    public static bool TryFind(TextWindow text, int start, out TextLine line)
    {
        ReadOnlySpan<byte> rest = text.Unread[start..];
        int length = rest.IndexOfAny((byte)'\r', (byte)'\n');
        if ((length < 0 ? rest.Length : length) > TextLimits.LineBytes)
            throw text.TooLong(start);
        line = length < 0
            ? new TextLine(start, start + rest.Length, start + rest.Length)
            : new TextLine(start, start + length, start + length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1));
        return length >= 0 || (text.AtEnd && !rest.IsEmpty);
    }

    /// <summary>Whether a line holds nothing to read: it is blank, a comment, a code fence, or sigrok-cli talking.</summary>
    public static bool IsRemark(ReadOnlySpan<byte> line) => line.TrimStart(Blanks) switch
    {
        [] or [(byte)'"', (byte)'#' or (byte)';', (byte)' ', ..] => true,
        [(byte)'#', .. var rest] => !IsSpreadsheetError(rest),

        // With semicolons between cells, a row whose first cell is empty starts with one too.
        [(byte)';', .. var rest] => rest is [] or [(byte)' ' or (byte)';', ..] || !rest.TrimEnd((byte)';').Contains((byte)';'),
        [>= (byte)'0' and <= (byte)'9', ..] => false,
        var text => text.StartsWith("//"u8) || text.StartsWith("```"u8) || SigrokChatter.Is(text),
    };

    public ReadOnlySpan<byte> In(TextWindow text) => text.Unread[Start..End];

    // What follows the # of a first cell such as #REF!, #NAME?, #N/A or ####, in any of a spreadsheet's languages.
    private static bool IsSpreadsheetError(ReadOnlySpan<byte> rest)
    {
        ReadOnlySpan<byte> cell = rest[..Math.Max(rest.IndexOfAny(",;\t"u8), 0)];
        return !cell.IsEmpty && !cell.Contains((byte)' ') && !cell.ContainsAnyInRange((byte)'a', (byte)'z')
            && (cell[^1] is (byte)'!' or (byte)'?' or (byte)'#' || cell is [(byte)'N', (byte)'/', _] or [(byte)'N', (byte)'V']);
    }
}

using System.Buffers;
using System.Text;
using Htm16xx.Sim.Captures.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Csv;

/// <summary>Splits one row after another into cells, less their quotes and padding, without allocating.</summary>
internal sealed class CsvCells(byte separator)
{
    private (int Start, int End)[] cells = new (int, int)[16];
    private byte[] row = new byte[256];

    /// <summary>One more than the limit if there are too many.</summary>
    public int Count { get; private set; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    /// <summary>Empty for a cell that the row lacks.</summary>
    public ReadOnlySpan<byte> this[int index] => index < Count ? row.AsSpan(cells[index].Start..cells[index].End) : [];

    /// <summary>Where a cell starts in a row that was all ASCII.</summary>
    public int StartOf(int index) => cells[index].Start;

    /// <param name="line">The row.</param>
    /// <param name="asPlainText">Whether to replace typographic signs with ASCII, as values need and names do not.</param>
    public void Split(ReadOnlySpan<byte> line, bool asPlainText = true)
    {
        if (row.Length < line.Length)
            row = new byte[2 * line.Length];
        line.CopyTo(row);
        line = row.AsSpan(0, asPlainText && !Ascii.IsValid(line) ? WritePlain(line) : line.Length);
        (Count, Filled) = (0, 0);
        for (int at = 0; at <= line.Length && Count <= TextLimits.CsvColumns; at++)
        {
            while (at < line.Length && IsPadding(line[at]))
                at++;
            int start = at, closingQuote = at < line.Length && line[at] == '"' ? ClosingQuote(line, at) : -1;
            at = Math.Max(at, closingQuote);
            while (at < line.Length && line[at] != separator)
                at++;
            int end = at;
            while (end > start && IsPadding(line[end - 1]))
                end--;
            Add(line, closingQuote >= 0 && closingQuote == end - 1 ? (start + 1, end - 1) : (start, end));
        }
    }

    /// <summary>Makes one cell of the first two: a time that an unquoted decimal comma split.</summary>
    public void JoinFirstTwo()
    {
        cells[1].Start = cells[0].Start;
        cells.AsSpan(1, --Count).CopyTo(cells);
        Filled--;
    }

    private static int ClosingQuote(ReadOnlySpan<byte> line, int opening)
    {
        for (int at = opening + 1; at < line.Length; at++)
        {
            if (line[at] == '"' && (++at == line.Length || line[at] != '"'))
                return at - 1;
        }

        return -1;
    }

    private bool IsPadding(byte c) => c is (byte)' ' or (byte)'\t' or 0x1A && c != separator;

    private void Add(ReadOnlySpan<byte> line, (int Start, int End) cell)
    {
        while (cell.Start < cell.End && line[cell.Start] == ' ')
            cell.Start++;
        while (cell.Start < cell.End && line[cell.End - 1] == ' ')
            cell.End--;
        if (Count == cells.Length)
            Array.Resize(ref cells, 2 * Count);
        cells[Count++] = cell;
        Filled = cell.End > cell.Start ? Count : Filled;
    }

    // A byte that is not UTF-8 is taken as Latin-1, where the micro sign and the no-break space are in every Windows code page.
    private int WritePlain(ReadOnlySpan<byte> line)
    {
        int written = 0;
        for (int length; !line.IsEmpty; line = line[length..])
        {
            bool valid = Rune.DecodeFromUtf8(line, out Rune rune, out length) == OperationStatus.Done;
            if (valid && rune.Value == '\u221E')
            {
                // The sign for infinity has as many bytes as the word.
                "inf"u8.CopyTo(row.AsSpan(written));
                written += length;
                continue;
            }

            int plain = TextDecoding.Plain(valid ? rune.Value : line[0]);
            row[written++] = (byte)(plain < 0x80 ? plain : '?');
        }

        return written;
    }
}

using System.Globalization;
using Htm16xx.Sim.Captures.Logs.Printed;

namespace Htm16xx.Sim.Captures.Logs.Decoders;

/// <summary>A byte as Saleae shows it: <c>0xC0</c>, <c>192</c>, <c>0b  1100  0000</c>, <c>'192' (0xC0)</c>, or a character.</summary>
internal static class TableCell
{
    /// <summary>Whether only the ASCII radix gives this. In that radix, the cell <c>3</c> is the byte 33.</summary>
    public static bool ShowsAscii(string cell) =>
        cell is ['\\', ..] or ['\'', .., '\''] or "COMMA" || (cell.Length == 1 && !char.IsAsciiDigit(cell[0]));

    /// <summary>A word that states its radix, or the cell as it is if it holds no byte.</summary>
    public static LogWord Read(string cell, long line, bool isAscii)
    {
        if (cell.LastIndexOf("(0x", StringComparison.Ordinal) is >= 0 and int open && cell[^1] == ')')
            return new LogWord(cell[(open + 1)..^1], line);
        if (cell is ['0', 'b', ..])
            return new LogWord(cell.Replace(" ", "", StringComparison.Ordinal), line);
        byte? value = cell switch
        {
            "COMMA" => (byte)',',
            "' '" => (byte)' ',
            "\\" => (byte)'\\',
            ['\'', .. string number, '\''] when byte.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out byte code)
                => code,
            _ when isAscii && PythonBytes.ReadOne(cell, out byte code) == cell.Length => code,
            _ => null,
        };
        return value is byte known ? LogWord.Of(known, line) : new LogWord(cell, line);
    }
}

namespace Htm16xx.Sim.Boards;

/// <summary>Seven-segment shapes as characters. Where a shape is both a digit and a letter, it is the digit.</summary>
internal static class Glyphs
{
    public const char Unknown = '?';
    public const char Unreadable = '#';

    private const int Shapes = 128;

    /// <summary>The usual shape that reads as a character; -1 if there is none.</summary>
    public static int ShapeOf(char glyph) => glyph switch
    {
        '9' => 0x6F,
        Unreadable => -1,
        _ => Enumerable.Range(0, Shapes).FirstOrDefault(shape => Read(shape) == glyph, -1),
    };

    /// <summary>Bit 0 is segment a, bit 6 is g.</summary>
    public static char Read(int segments) => segments switch
    {
        0x00 => ' ',
        0x3F => '0',
        0x06 => '1',
        0x5B => '2',
        0x4F => '3',
        0x66 => '4',
        0x6D => '5',
        0x7D => '6',
        0x07 or 0x27 => '7',
        0x7F => '8',
        0x6F or 0x67 => '9',
        0x77 => 'A',
        0x5F => 'a',
        0x7C => 'b',
        0x39 => 'C',
        0x58 => 'c',
        0x5E => 'd',
        0x79 => 'E',
        0x7B => 'e',
        0x71 => 'F',
        0x3D => 'G',
        0x76 => 'H',
        0x74 => 'h',
        0x30 => 'I',
        0x04 or 0x10 => 'i',
        0x1E or 0x0E or 0x1F => 'J',
        0x75 => 'K',
        0x38 => 'L',
        0x18 => 'l',
        0x15 or 0x55 => 'M',
        0x37 => 'N',
        0x54 => 'n',
        0x5C => 'o',
        0x73 => 'P',
        0x6B => 'Q',
        0x31 or 0x33 => 'R',
        0x50 => 'r',
        0x78 => 't',
        0x3E => 'U',
        0x1C => 'u',
        0x2A or 0x6A => 'W',
        0x6E => 'y',
        0x40 => '-',
        0x08 => '_',
        0x01 => '~',
        0x48 => '=',
        0x63 => '\u00b0',
        0x0F => ']',
        0x02 or 0x20 => '\'',
        0x52 => '/',
        _ => Unreadable,
    };
}

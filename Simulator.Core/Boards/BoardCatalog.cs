using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

/// <summary>The built-in boards, and the way from what a user typed to one of them or to a board file.</summary>
internal static class BoardCatalog
{
    /// <summary>In the order of preference when two read equally well.</summary>
    public static IReadOnlyList<(string Name, string Summary, Func<Part, Board> Build)> All { get; } =
    [
        ("led-and-key", "the TM1638 module with 8 digits, 8 LEDs and 8 buttons", _ => LedAndKey()),
        ("clock", "the TM1637 module with 4 digits and a colon", _ => Clock()),
        ("four-digit", "the TM1637 or TM1650 module with 4 digits and their points", _ => FourDigit()),
        ("six-digit", "the TM1637 module with 6 digits, on GRID3, 2, 1, 6, 5 and 4", _ => SixDigit()),
        ("matrix-8x8", "the TM1640 module with row n on GRIDn and column n on SEGn", _ => Matrix()),
        ("cathode", "digit n on GRIDn; a-g and dp on the part's first eight SEG pins", Cathode),
        ("qyf", "the common-anode TM1638 module with 8 digits and 16 buttons", _ => Qyf()),
        ("anode", "digit n on the part's nth SEG pin; a-g and dp on GRID1-8", Anode),
    ];

    /// <summary>A built-in name, or the path of a board file.</summary>
    /// <param name="nameOrPath">As typed.</param>
    /// <param name="part">The chip on the board.</param>
    /// <param name="folder">What a relative path starts from; the current folder by default.</param>
    public static Board Get(string nameOrPath, Part part, string folder = "")
    {
        foreach ((string name, _, Func<Part, Board> build) in All)
        {
            if (!name.Equals(nameOrPath.Trim(), StringComparison.OrdinalIgnoreCase))
                continue;
            Board board = build(part);
            return board.Misfit(part) is string problem
                ? throw new InputException($"the board {name} does not fit the part: {problem} Pick another board or part.")
                : board;
        }

        string path = Path.Combine(folder, nameOrPath);
        if (TomlFile.IsMeantAsFile(nameOrPath, path))
            return BoardFile.Read(path, part);
        string hint = Spelling.Suggest(nameOrPath, All.Select(board => board.Name));
        throw new InputException($"unknown board '{nameOrPath}'.{hint} 'htm16xx boards' lists the boards.");
    }

    private static Board Cathode(Part part)
    {
        int[] pins = [.. part.SegmentNumbers];
        return new Board("cathode", Digits(part.GridPins, (digit, n) => n < pins.Length ? new Led(pins[n], digit + 1) : null));
    }

    private static Board Anode(Part part)
    {
        int[] pins = [.. part.SegmentNumbers];
        return new Board("anode", Digits(pins.Length, (digit, n) => n < part.GridPins ? new Led(pins[digit], n + 1) : null));
    }

    // SEG10 is the green half of the two-colour LEDs that some versions of the module have.
    private static Board LedAndKey() => new("led-and-key", Digits(8, (digit, n) => new Led(n + 1, digit + 1)))
    {
        Leds =
        [
            .. Enumerable.Range(1, 8).Select(grid => (PinName.Of("LED", grid), new Led(9, grid))),
            .. Enumerable.Range(1, 8).Select(grid => (PinName.Of("GREEN", grid), new Led(10, grid))),
        ],
        Buttons = [.. Enumerable.Range(0, 8).Select(n => (PinName.Of("S", n + 1), new Key(3, (n % 4 * 2) + 1 + (n / 4))))],
        Isolation = KeyIsolation.Diodes,
        SoldWith = ["TM1638", "HTM1638"],
    };

    private static Board Qyf() => new("qyf", Digits(8, (digit, n) => new Led(8 - digit, n + 1)))
    {
        Buttons = [.. Enumerable.Range(0, 16).Select(n => (PinName.Of("S", n + 1), new Key(1 + (n / 8), 1 + (n % 8))))],
        SoldWith = ["TM1638", "HTM1638"],
    };

    private static Board FourDigit() =>
        new("four-digit", Digits(4, (digit, n) => new Led(n + 1, digit + 1))) { SoldWith = ["TM1637", "TM1650", "AiP650"] };

    // The colon is where the second digit's point would be, and there are no points.
    private static Board Clock() =>
        new("clock", [.. FourDigit().Digits.Select((digit, index) => new Digit(digit.Segments, Colon: index == 1 ? digit.Point : null))])
        {
            SoldWith = ["TM1637"],
        };

    private static Board SixDigit()
    {
        int[] grids = [3, 2, 1, 6, 5, 4];
        return new Board("six-digit", Digits(grids.Length, (digit, n) => new Led(n + 1, grids[digit]))) { SoldWith = ["TM1637"] };
    }

    private static Board Matrix()
    {
        return new Board("matrix-8x8", []) { Matrices = [new DotMatrix(Eight("GRID"), Eight("SEG"))] };

        static string[] Eight(string pin) => [.. Enumerable.Range(1, 8).Select(number => PinName.Of(pin, number))];
    }

    // Digits and their segments both count from 0, and the point comes after the segments.
    private static Digit[] Digits(int count, Func<int, int, Led?> wiring)
    {
        int segments = DigitKind.Seven.Count;
        return [.. Enumerable.Range(0, count).Select(
            digit => new Digit([.. Enumerable.Range(0, segments).Select(n => wiring(digit, n))], wiring(digit, segments)))];
    }
}

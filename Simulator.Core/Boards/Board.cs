using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards;

internal enum KeyIsolation
{
    None,
    Diodes,
    Resistors,
}

/// <summary>Where a board came from.</summary>
internal enum BoardOrigin
{
    Named,

    /// <summary>A built-in one that explains the displays.</summary>
    Guessed,

    /// <summary>Worked out from the displays.</summary>
    Learnt,

    /// <summary>None was found. It has no digits, and one matrix of all the part's LEDs.</summary>
    Unknown,
}

/// <summary>The wiring around a chip: digits from left to right, dot matrices, named LEDs and named buttons.</summary>
internal sealed record Board(string Name, IReadOnlyList<Digit> Digits)
{
    /// <summary>Ends the name of a board that was learnt with some doubt.</summary>
    public const string NotSettled = " (not settled)";

    public BoardOrigin Origin { get; init; }

    /// <summary>Of the unknown board: the likeliest wiring, if there is one, for someone to finish by hand.</summary>
    public Board? Draft { get; init; }

    public IReadOnlyList<DotMatrix> Matrices { get; init; } = [];

    public IReadOnlyList<(string Name, Led Led)> Leds { get; init; } = [];

    public IReadOnlyList<(string Name, Key Key)> Buttons { get; init; } = [];

    public KeyIsolation Isolation { get; init; }

    /// <summary>What the user should know about how its file was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Of a built-in board: whether it is a product with a known number of digits, rather than a way to wire any.</summary>
    public bool IsModule => SoldWith.Count > 0;

    /// <summary>Of a built-in module: the parts that it comes with. It is guessed for no other.</summary>
    public IReadOnlyList<string> SoldWith { get; init; } = [];

    public IEnumerable<Led> DigitLeds => Digits.SelectMany(digit => digit.Leds);

    public IEnumerable<Led> Dots => Matrices.SelectMany(matrix => matrix.Dots.SelectMany(row => row));

    public IEnumerable<Led> AllLeds => DigitLeds.Concat(Dots).Concat(Leds.Select(led => led.Led));

    public static Board Unknown(Part part) => new("unknown", []) { Origin = BoardOrigin.Unknown, Matrices = [DotMatrix.Of(part)] };

    /// <summary>A key from <c>K1/KS3</c>, <c>KEY1</c> or the name of one of the board's buttons.</summary>
    public static Key FindKey(Part part, Board? board, string name)
    {
        IReadOnlyList<(string Name, Key Key)> buttons = board?.Buttons ?? [];
        foreach ((string button, Key wired) in buttons)
        {
            if (button.Equals(name, StringComparison.OrdinalIgnoreCase))
                return wired;
        }

        if (Key.TryParse(name, out Key key))
            return part.HasKey(key) ? key : throw new InputException(NoSuchKey(part, key));
        string[] names = [.. buttons.Select(button => button.Name)];
        throw new InputException($"unknown key '{name}'.{Spelling.Suggest(name, names)} Write K1/KS3, or KEY1 for a touch pad"
            + (names.Length == 0 ? "; a button's name needs a board that has it." : $", or name a button: {string.Join(", ", names)}."));
    }

    public static string NoSuchKey(Part part, Key key) =>
        $"{part.Name} has no key {key}. Its keys: {part.Keys}{(part.HasTouch ? ", and pads KEY1-8" : "")}.";

    public static string? NoSuchLed(Part part, Led led) => part.HasSegment(led.Segment) && part.HasGrid(led.Grid)
        ? null
        : $"{part.Name} cannot drive {led}. It has SEG{PinName.Ranges(part.SegmentNumbers)} and GRID1-{part.GridPins}.";

    /// <summary>A chip's setup with what this board, named by the user, says of its keys and LEDs.</summary>
    public ChipSetup Around(ChipSetup setup) =>
        setup with { KeysIsolated = Isolation != KeyIsolation.None, WiredLeds = LedSet.Of(AllLeds) };

    /// <summary>Such as <c>S1 (K3/KS1)</c>, or the key alone when no button is on it.</summary>
    public string NameOf(Key key) =>
        Buttons.FirstOrDefault(button => button.Key == key).Name is string name ? $"{name} ({key})" : key.ToString();

    /// <summary>The first thing on the board that the part has no pin for, as a sentence; null when the board fits.</summary>
    public string? Misfit(Part part) =>
        AllLeds.Select(led => NoSuchLed(part, led))
            .Concat(Buttons.Select(button => part.HasKey(button.Key) ? null : NoSuchKey(part, button.Key)))
            .FirstOrDefault(problem => problem is not null);

    public Panel Read(Appearance appearance) => new(this, appearance);

    public Panel Read(ChipModel chip) => Read(Appearance.Of(chip.Part, chip.Display));
}

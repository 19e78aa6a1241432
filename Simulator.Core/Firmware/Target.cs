using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Firmware;

/// <summary>Firmware with the MCU and the clock that it is to run on.</summary>
internal sealed class Target
{
    private const long UnoClockHz = 16_000_000;

    /// <summary>What the user said wins over what the file says, and that over an Arduino Uno's.</summary>
    public Target(FirmwareImage image, FirmwareOptions options)
    {
        Image = image;
        Options = options;
        Mcu? given = options.Mcu is null ? null : Named(options.Mcu);
        Mcu? own = image.McuName is null ? null : McuCatalog.Find(image.McuName);
        if (image.McuName is not null && own is null && given is null)
            throw InputException.In(image.Path, $"is built for the {image.McuName}, which cannot be run. These can: {McuCatalog.Listing}.");
        if (given is not null && own is not null && given.Core != own.Core)
            throw WrongMcu(given, $"it is built for the {own.Name}", own);
        Mcu = given ?? own ?? Named(McuCatalog.Boards[0].Name);
        RequireFit(isKnown: own is not null);

        long? ownClock = image.ClockHz is >= FirmwareOptions.SlowestClockHz and <= FirmwareOptions.FastestClockHz ? image.ClockHz : null;
        ClockHz = options.ClockHz ?? ownClock ?? UnoClockHz;
        bool isBoardGiven = McuCatalog.Boards.Any(board => board.Name.Equals(options.Mcu, StringComparison.OrdinalIgnoreCase));
        bool isClockAssumed = (options.ClockHz ?? ownClock) is null && !isBoardGiven;
        if (given is null && own is null)
        {
            Notes.Add("The file does not name its MCU, so an Arduino Uno's is assumed" + (isClockAssumed
                ? $", at 16 MHz. For another, give {Setting.Mcu} and {Setting.ClockHz}."
                : $". For another, give {Setting.Mcu}."));
        }
        else if (isClockAssumed)
        {
            Notes.Add($"The file does not give its clock, so an Arduino Uno's 16 MHz is assumed. For another, give {Setting.ClockHz}.");
        }

        if (image.McuName is not null && own is null)
            Notes.Add($"It is built for the {image.McuName} and run on the {Mcu.Name}, so whatever differs between them will not work.");
    }

    public FirmwareImage Image { get; }

    public FirmwareOptions Options { get; }

    public Mcu Mcu { get; }

    public long ClockHz { get; }

    /// <summary>What was assumed.</summary>
    public List<string> Notes { get; } = [];

    public SimTime TimeOf(ulong cycle) => new((long)((UInt128)cycle * SimTime.PerSecond / (ulong)ClockHz));

    /// <summary>The pin that the user means by <c>PD7</c>, or by an Arduino's number for it.</summary>
    public McuPin FindPin(string text, Setting setting)
    {
        ArduinoBoard? board = McuCatalog.BoardOf(Mcu);
        McuPin? pin = McuPin.Parse(text.Trim()) ?? board?.Find(text.Trim());
        return pin is McuPin found && Mcu.Pins.Contains(found) ? found : throw InputException.In(Image.Path,
            $"the {Mcu.Name} has no pin \"{text}\" for {setting}. Give one of {Mcu.PinNames}"
            + (board is null ? "." : $", or the {board.Name}'s number for it, such as 7 or A0."));
    }

    /// <summary>Such as <c>atmega328p at 16 MHz</c>.</summary>
    public override string ToString() => $"{Mcu.Name} at {Quantity.Frequency(ClockHz)}";

    private static Mcu Named(string name) => McuCatalog.Find(name)
        ?? throw new InputException($"unknown MCU '{name}'.{Spelling.Suggest(name, McuCatalog.Names)} Give one of: {McuCatalog.Listing}.");

    // A program may move its stack down on purpose, so only a stack at another MCU's end of RAM, or past this one's, tells against it.
    private void RequireFit(bool isKnown)
    {
        int? stack = Image.InitialStack();
        Mcu? likely = McuCatalog.All.FirstOrDefault(mcu => mcu.RamEnd == stack && mcu.FlashBytes >= Image.Flash.Length);
        if (!isKnown && stack != Mcu.RamEnd && (likely is not null || stack > Mcu.RamEnd))
            throw WrongMcu(Mcu, $"its RAM ends at 0x{stack:X}{(likely is null ? "" : $", as on the {likely.Name}")}", likely);
        if (Image.Flash.Length > Mcu.FlashBytes)
            throw WrongMcu(Mcu, $"it takes {Image.Flash.Length} bytes, and the flash has {Mcu.FlashBytes}", likely);
    }

    private InputException WrongMcu(Mcu wrong, string why, Mcu? better)
    {
        string whose = Options.Mcu is null && Image.McuName is null ? " of an Arduino Uno, which was assumed" : "";
        string fix = better is null ? $"its MCU with {Setting.Mcu}, one of: {McuCatalog.Listing}" : Setting.Mcu.With(better.Name);
        return InputException.In(Image.Path, $"is not for the {wrong.Name}{whose}: {why}. Give {fix}.");
    }
}

using System.CommandLine;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli.Commands;

/// <summary>Reads options that carry units. Each gives null when the option is absent.</summary>
internal static class OptionValues
{
    public static SimTime? Time(this ParseResult args, Option<string?> option) =>
        args.GetValue(option) is not string text ? null
        : Quantity.TryParseTime(text, out SimTime time) ? time
        : throw Refuse(option, text, "a time of at most 50 days with its unit, such as 50ns or 2.5ms");

    /// <summary>From 0 to 1 s; zero when absent.</summary>
    public static SimTime ShortTime(this ParseResult args, Option<string?> option) =>
        args.Time(option) is not SimTime time ? SimTime.Zero
        : ChipSetup.IsShortTime(time) ? time
        : throw Refuse(option, args.GetValue(option)!, "a time from 0 to 1s");

    public static long? Frequency(this ParseResult args, Option<string?> option, long least = 1, long most = SimTime.PerSecond)
    {
        if (args.GetValue(option) is not string text)
            return null;
        if (Quantity.FrequencyMeantBy(text, most) is string meant)
            throw new InputException($"{option.Name} '{text}': give the frequency with its unit. Did you mean {meant}?");
        string wanted = $"a frequency from {Quantity.Frequency(least)} to {Quantity.Frequency(most)}, such as 275kHz or 24MHz";
        return Quantity.TryParseFrequency(text, out long hertz) && hertz >= least && hertz <= most
            ? hertz
            : throw Refuse(option, text, wanted);
    }

    public static double? Volts(this ParseResult args, Option<string?> option) =>
        args.GetValue(option) is not string text ? null
        : Quantity.TryParseVolts(text, out double volts) && volts is >= 1 and <= 20 ? volts
        : throw Refuse(option, text, "a voltage from 1V to 20V, such as 5V or 3.3V");

    /// <summary>One of some words, ignoring case; the first when absent.</summary>
    public static string Choice(this ParseResult args, Option<string?> option, params string[] words) =>
        args.GetValue(option) is not string text ? words[0]
        : words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Refuse(option, text, $"one of {string.Join(", ", words)}");

    /// <summary>One of an enumeration's names, in lower case.</summary>
    public static T? Choice<T>(this ParseResult args, Option<string?> option)
        where T : struct, Enum => args.GetValue(option) is null
        ? null
        : Enum.Parse<T>(args.Choice(option, [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())]), ignoreCase: true);

    public static InputException Refuse(Option option, string text, string wanted) => new($"{option.Name} '{text}': give {wanted}.");
}

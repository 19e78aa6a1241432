using System.Globalization;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>Turns what the user typed into channels, and channels into what the user should type.</summary>
internal sealed class ChannelLookup(string file, IReadOnlyList<Channel> channels)
{
    private const int MaxListed = 24;

    /// <summary>The channels by number and name, for a message.</summary>
    public string Listing => string.Join(", ", channels.Take(MaxListed).Select(channel => $"{channel.Index} \"{channel.Name}\""))
        + (channels.Count > MaxListed ? $" and {channels.Count - MaxListed} more, which \"htm16xx channels\" lists" : "");

    public static Setting OptionOf(Role role) => new(role.ToString());

    /// <summary>The channel given for each role, or null.</summary>
    public Channel?[] Resolve(CaptureOptions options)
    {
        string?[] typed = [options.Stb, options.Clk, options.Dio, options.Dout, options.Bin2, options.Bin3];
        var given = new Channel?[typed.Length];
        for (int i = 0; i < typed.Length; i++)
        {
            if (typed[i] is not { } text)
                continue;
            var channel = Resolve((Role)i, text.Trim());
            if (Array.IndexOf(given, channel) is >= 0 and int other)
            {
                string fix = (Role)i == Role.Dout
                    ? $"Where DIN and DOUT are tied, leave out {Setting.Dout}."
                    : "Give each pin its own channel.";
                throw InputException.In(file, $"{OptionOf((Role)other)} and {OptionOf((Role)i)} both name \"{channel.Name}\". {fix}");
            }

            given[i] = channel;
        }

        return given;
    }

    /// <summary>The setting that selects this channel: by name if that is plain and its own, else by number.</summary>
    public string Option(Role role, Channel channel)
    {
        string number = channel.Index.ToString(CultureInfo.InvariantCulture);
        bool isPlain = channel.Name.Length > 0 && channel.Name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.');
        if (isPlain && Named(channel.Name).Count == 1)
            return OptionOf(role).With(channel.Name);
        return OptionOf(role).With(Named(number).TrueForAll(other => other == channel) ? number : channel.Name);
    }

    public string Options(Channel? stb, Channel clk, Channel dio) =>
        (stb is null ? "" : $"{Option(Role.Stb, stb)} ") + $"{Option(Role.Clk, clk)} {Option(Role.Dio, dio)}";

    private static IEnumerable<string> NamesOf(Channel channel) => channel.Aliases.Prepend(channel.Name);

    private Channel Resolve(Role role, string text)
    {
        var named = Named(text);
        if (named.Count > 1)
        {
            string choices = string.Join(" or ", named.Take(MaxListed).Select(channel => Option(role, channel)));
            throw InputException.In(file, $"{named.Count} channels are called \"{text}\". Pass {choices}.");
        }

        if (named.Count == 1)
            return named[0];
        bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && channels.FirstOrDefault(channel => channel.Index == number) is { } numbered)
            return numbered;
        var names = channels.SelectMany(NamesOf).Select(name => text.Contains('.') ? name : name[(name.LastIndexOf('.') + 1)..]);
        string suggestion = isNumber ? "" : Spelling.Suggest(text, names.Where(name => name.Length <= 2 * text.Length + 2).Distinct());
        throw InputException.In(file, $"has no channel \"{text}\" for {OptionOf(role)}.{suggestion} "
            + $"Give a name or a number from: {Listing}.");
    }

    // The closest kind of match wins: the exact name, then any letter case, then without its outer scopes.
    private List<Channel> Named(string text)
    {
        Func<string, bool>[] matches =
        [
            name => name == text,
            name => name.Equals(text, StringComparison.OrdinalIgnoreCase),
            name => name.EndsWith("." + text, StringComparison.OrdinalIgnoreCase) && !text.All(char.IsAsciiDigit),
        ];
        return matches.Select(match => channels.Where(channel => NamesOf(channel).Any(match)).ToList())
            .FirstOrDefault(found => found.Count > 0) ?? [];
    }
}

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>A pin of the chip, in the order of <see cref="BusSignals.InPinOrder"/>.</summary>
internal enum Role
{
    Stb,
    Clk,
    Dio,
    Dout,
    Bin2,
    Bin3,
}

/// <summary>How well a channel's name says that it is a pin.</summary>
internal enum NameMatch
{
    None,

    /// <summary>A name that such lines usually get, such as CS, or one that holds it as a word.</summary>
    Usual,

    /// <summary>The datasheet's name as a word in a longer one.</summary>
    DatasheetWord,

    Datasheet,
}

/// <summary>What channels' names say about the pins.</summary>
/// <param name="hasTouch">Whether the part has a touch port.</param>
internal sealed class PinNames(bool hasTouch)
{
    // By role. The first of each is the datasheet's.
    private static readonly string[][] Words =
    [
        ["STB", "STROBE", "STRB", "CS", "NCS", "CSN", "CSB", "SS", "NSS", "SSEL", "CE", "NSTB", "STBN", "LATCH", "LOAD", "ENABLE"],
        ["CLK", "SCLK", "SCK", "CLOCK", "SCL", "CK"],
        ["DIO", "DIN", "DAT", "DATA", "MOSI", "COPI", "PICO", "SDI", "SDIO", "SDA", "DI", "SIO"],
        ["DOUT", "MISO", "CIPO", "POCI", "SDO", "DO"],
        ["BIN2", "TCLK"],
        ["BIN3", "TDATA", "TDAT"],
    ];

    private readonly Dictionary<string, NameMatch[]> byStem = [];

    public static bool IsVectorBit(Channel channel) => channel.Name.EndsWith(']');

    /// <summary>Whether two names differ only in their labels, as STB and STB2 do, or STB_LEFT and STB_RIGHT.</summary>
    public static bool AreInSeries(Channel one, Channel other) =>
        WordsOf(one, labels: false).SequenceEqual(WordsOf(other, labels: false)) && !HaveOneLabel(one, other);

    /// <summary>Whether two names have the same label, as STB2 and CLK2 do.</summary>
    public static bool HaveOneLabel(Channel one, Channel other) => WordsOf(one, labels: true).SequenceEqual(WordsOf(other, labels: true));

    /// <summary>Higher for a fit whose channels are named more like pins.</summary>
    public int Rank(BusFit fit) =>
        (int)Match(fit.Stb.Channel, Role.Stb) + (int)Match(fit.Clk.Channel, Role.Clk) + (int)Match(fit.Dio.Channel, Role.Dio);

    public NameMatch Match(Channel channel, Role role)
    {
        var best = Match(channel.Name, role);
        foreach (string alias in channel.Aliases)
            best = (NameMatch)Math.Max((int)best, (int)Match(alias, role));
        return best;
    }

    // A dump of a whole design repeats a few stems thousands of times, in every scope and for every bit.
    private NameMatch Match(string name, Role role)
    {
        var stem = name.AsSpan(name.Contains(' ') ? 0 : name.LastIndexOf('.') + 1);
        int bracket = stem.EndsWith(']') ? stem.LastIndexOf('[') : -1;
        if (bracket > 0 && !stem[(bracket + 1)..^1].ContainsAnyExceptInRange('0', '9'))
            stem = stem[..bracket];
        if (!byStem.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(stem, out var matches))
        {
            var words = Split(stem.ToString());
            byStem[stem.ToString()] = matches = new NameMatch[Words.Length];
            for (int i = 0; i < matches.Length; i++)
                matches[i] = Match(words, (Role)i);
        }

        return matches[(int)role];
    }

    private NameMatch Match(List<string> words, Role role)
    {
        // The TM1649's datasheet also calls BIN2 and BIN3 CLK and DATA.
        if (hasTouch && words.Exists(word => word is "TOUCH" or "BIN2" or "BIN3"))
        {
            if (role is not (Role.Bin2 or Role.Bin3))
                return NameMatch.None;
            if (words.Exists(Words[(int)(role == Role.Bin2 ? Role.Clk : Role.Dio)].Contains))
                return NameMatch.DatasheetWord;
        }

        string[] known = Words[(int)role];
        if (words.Contains(known[0]) || (role == Role.Dio && words.Contains("DIN")))
            return words.Count == 1 ? NameMatch.Datasheet : NameMatch.DatasheetWord;
        return words.Exists(known.Contains) ? NameMatch.Usual : NameMatch.None;
    }

    private static IEnumerable<string> WordsOf(Channel channel, bool labels) => Split(channel.Name).Where(word => IsLabel(word) == labels);

    private static bool IsLabel(string word) => word.Length == 1 || char.IsDigit(word[0]) || word is "LEFT" or "RIGHT" or "TOP" or "BOTTOM";

    // Words end at punctuation, at digits and where a capital follows a small letter. BIN keeps its number.
    private static List<string> Split(string name)
    {
        var words = new List<string>();
        for (int start = 0, end; start < name.Length; start = end)
        {
            end = start + 1;
            if (!char.IsLetterOrDigit(name[start]))
                continue;
            while (end < name.Length && char.IsLetterOrDigit(name[end]) && char.IsDigit(name[end]) == char.IsDigit(name[start])
                && !(char.IsUpper(name[end]) && char.IsLower(name[end - 1])))
                end++;
            string word = name[start..end].ToUpperInvariant();
            if (words is [.., "BIN"] && char.IsDigit(word[0]))
                words[^1] += word;
            else
                words.Add(word);
        }

        return words;
    }
}

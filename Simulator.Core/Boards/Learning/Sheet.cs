using System.Numerics;
using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Boards.Learning;

/// <summary>The kind of pin that a digit has to itself.</summary>
internal enum CommonPin
{
    Grid,
    Segment,
}

/// <summary>
/// The displays, seen as if the digits' commons were on one kind of pin. The pins of the other kind are then the lines, which all digits
/// share. Commons and lines count from 0, and a common's pattern has a bit for each lit line.
/// </summary>
internal sealed class Sheet
{
    public const int MaxPins = 16;

    // Fewer different patterns than this cannot be told from noise.
    private const int NoiseSample = 32;
    private const int LeastRandomDisplays = 4;
    private const int MostPatterns = 256;

    private readonly ushort[][] patterns;
    private readonly ushort[][] different;

    public Sheet(Part part, Evidence evidence, CommonPin kind)
    {
        IsCommonAnode = (kind == CommonPin.Grid) == part.GridsSource;
        Evidence = evidence;
        Kind = kind;
        int[] grids = [.. Enumerable.Range(0, part.GridPins)];
        int[] segments = [.. part.SegmentNumbers.Select(number => number - 1)];
        Lines = kind == CommonPin.Grid ? segments : grids;
        AllCommons = kind == CommonPin.Grid ? grids : segments;
        patterns = new ushort[MaxPins][];
        different = new ushort[MaxPins][];
        foreach (int common in AllCommons)
        {
            patterns[common] = new ushort[evidence.Displays.Count];
            for (int display = 0; display < evidence.Displays.Count; display++)
                patterns[common][display] = PatternOf(evidence.Displays[display], common);
            different[common] = Different(patterns[common]);
        }

        Commons = [.. AllCommons.Where(common => LitLinesOf(common) != 0 && !IsNoise(different[common]))];
        foreach (int common in AllCommons)
            LitLines |= LitLinesOf(common);
    }

    public Evidence Evidence { get; }

    public CommonPin Kind { get; }

    public bool IsCommonAnode { get; }

    /// <summary>Those that the part has, ascending.</summary>
    public int[] Lines { get; }

    /// <summary>Those that the part has, ascending.</summary>
    public int[] AllCommons { get; }

    /// <summary>Those that could be digits: they were lit, and not at random.</summary>
    public int[] Commons { get; }

    /// <summary>A bit for each line that was ever lit.</summary>
    public int LitLines { get; }

    /// <summary>Whether the displays look like random data, whichever pins are the commons. It is quick, where learning is not.</summary>
    public static bool IsRandom(Part part, Evidence evidence) => evidence.Displays.Count >= LeastRandomDisplays
        && Enum.GetValues<CommonPin>().All(kind => new Sheet(part, evidence, kind).IsAllNoise());

    public int LitLinesOf(int common) => PatternOf(Evidence.EverLit, common);

    public ushort PatternAt(int common, int display) => patterns[common][display];

    public ushort[] PatternsOf(int common) => different[common];

    public Led LedAt(int common, int line) => Kind == CommonPin.Grid ? new Led(line + 1, common + 1) : new Led(common + 1, line + 1);

    public string CommonName(int common) => PinName.Of(Kind == CommonPin.Grid ? "GRID" : "SEG", common + 1);

    public string LineName(int line) => PinName.Of(Kind == CommonPin.Grid ? "SEG" : "GRID", line + 1);

    private static ushort[] Different(ushort[] all)
    {
        HashSet<int> seen = [];
        List<ushort> kept = [];
        for (int i = 0; i < all.Length && kept.Count < MostPatterns; i++)
        {
            if (seen.Add(all[i]))
                kept.Add(all[i]);
        }

        return [.. kept];
    }

    // On a digit some line nearly always comes with another: every numeral that lights e lights d too. Random data has no such pair, and
    // ruling it out here spares a long search.
    private static bool IsNoise(ushort[] seen)
    {
        if (seen.Length < NoiseSample)
            return false;
        int sample = Math.Min(seen.Length, 64);
        Span<ulong> litIn = stackalloc ulong[MaxPins];
        for (int i = 0; i < sample; i++)
        {
            for (int rest = seen[i]; rest != 0; rest &= rest - 1)
                litIn[BitOperations.TrailingZeroCount(rest)] |= 1UL << i;
        }

        for (int line = 0; line < MaxPins; line++)
        {
            int lit = BitOperations.PopCount(litIn[line]);
            for (int other = 0; other < MaxPins && lit >= sample / 8; other++)
            {
                bool varies = BitOperations.PopCount(litIn[other]) < sample;
                if (other != line && varies && BitOperations.PopCount(litIn[line] & ~litIn[other]) <= lit / 8)
                    return false;
            }
        }

        return true;
    }

    // A few displays give each common too few patterns to judge. If none of them repeats itself much, they are judged together.
    private bool IsAllNoise() => Commons.Length == 0
        || (Commons.All(common => 4 * different[common].Length >= 3 * Evidence.Displays.Count)
            && IsNoise(Different([.. Commons.SelectMany(common => different[common])])));

    private ushort PatternOf(LedSet lit, int common)
    {
        if (Kind == CommonPin.Grid)
            return (ushort)lit.Row(common + 1);
        int pattern = 0;
        foreach (int line in Lines)
            pattern |= (lit.Row(line + 1) >> common & 1) << line;
        return (ushort)pattern;
    }
}

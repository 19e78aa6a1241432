using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>One spell of STB low with its bytes.</summary>
/// <param name="Frame">When, and its number.</param>
/// <param name="Bytes">The whole bytes, command first; empty when it was not executed.</param>
/// <param name="Rules">The rules that fired since the frame before.</param>
internal sealed record Transaction(BusFrame Frame, BusByte[] Bytes, IReadOnlyList<Rule> Rules)
{
    private const string HexDigits = "0123456789ABCDEF";

    /// <summary>Such as <c>C0 3F 06</c>.</summary>
    public string Hex => HexOf(Bytes);

    /// <inheritdoc cref="Hex"/>
    public static string HexOf(ReadOnlySpan<BusByte> bytes) => string.Create(Math.Max(0, (3 * bytes.Length) - 1), bytes, WriteHex);

    /// <summary>The keys that a key read showed as down.</summary>
    public IEnumerable<Key> Keys(Part part) => part.Keys.Decode(Frame.KeyBits) is ulong down and not 0 ? part.Keys.KeysIn(down) : [];

    private static void WriteHex(Span<char> text, ReadOnlySpan<BusByte> bytes)
    {
        text.Fill(' ');
        for (int i = 0; 3 * i < text.Length; i++)
        {
            byte value = bytes[i].Value;
            text[3 * i] = HexDigits[value >> 4];
            text[(3 * i) + 1] = HexDigits[value & 15];
        }
    }
}

/// <summary>Gathers a chip's bytes into transactions, and hands each on as STB rises. A frame with no clock at all is left out.</summary>
internal sealed class TransactionCollector(ChipModel chip, Action<Transaction> report) : IChipObserver
{
    /// <summary>Bytes past this, which only a stuck STB gives, are executed and not listed.</summary>
    public const int MaxBytes = 65_536;

    private readonly List<BusByte> bytes = [];
    private readonly long[] counts = new long[RuleBook.Count];

    public Action<SimTime, ushort>? TouchWord { get; init; }

    public void OnByte(BusByte value)
    {
        if (bytes.Count < MaxBytes)
            bytes.Add(value);
    }

    public void OnTouchWord(SimTime time, ushort word) => TouchWord?.Invoke(time, word);

    public void OnFrameEnd(BusFrame frame)
    {
        if (frame.Bits == 0)
            return;
        List<Rule> fired = [];
        for (int i = 0; i < counts.Length; i++)
            Note(fired, (RuleId)i, chip.Log.CountOf((RuleId)i));
        foreach (TimingTrack track in chip.Port.Tracks)
            Note(fired, track.Rule, track.Failures);
        report(new Transaction(frame, bytes.ToArray(), fired));
        bytes.Clear();
    }

    private void Note(List<Rule> fired, RuleId rule, long count)
    {
        if (count <= counts[(int)rule])
            return;
        counts[(int)rule] = count;
        fired.Add(RuleBook.Get(rule));
    }
}

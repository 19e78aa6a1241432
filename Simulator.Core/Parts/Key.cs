using System.Globalization;

namespace Htm16xx.Sim.Parts;

/// <summary>A crossing of the key matrix, <c>K1/KS3</c>, or a touch pad, <c>KEY1</c>.</summary>
/// <param name="Line">The n of Kn; negative for a touch pad.</param>
/// <param name="Scan">The n of KSn, or of KEYn.</param>
internal readonly record struct Key(int Line, int Scan)
{
    public bool IsPad => Line < 0;

    public static Key Pad(int number) => new(-1, number);

    /// <summary>Case is ignored, and the two halves may come in either order.</summary>
    public static bool TryParse(string text, out Key key)
    {
        key = default;
        string[] halves = text.Split('/', StringSplitOptions.TrimEntries);
        if (halves is [var only] && PinName.Number(only, "KEY") is int pad)
            key = Pad(pad);
        else if (halves is [var a, var b]
            && (LineOf(a) ?? LineOf(b)) is int line
            && (ScanOf(a) ?? ScanOf(b)) is int scan)
            key = new Key(line, scan);
        return key.Scan > 0;

        // The TM1650's names are KI and DIG.
        static int? LineOf(string half) => PinName.Number(half, "K") ?? PinName.Number(half, "KI");
        static int? ScanOf(string half) => PinName.Number(half, "KS") ?? PinName.Number(half, "DIG");
    }

    public override string ToString() =>
        IsPad ? string.Create(CultureInfo.InvariantCulture, $"KEY{Scan}")
            : string.Create(CultureInfo.InvariantCulture, $"K{Line}/KS{Scan}");
}

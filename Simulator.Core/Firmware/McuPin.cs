namespace Htm16xx.Sim.Firmware;

/// <summary>A pin of an I/O port.</summary>
/// <param name="Port">0 is port A.</param>
/// <param name="Bit">From 0 to 7.</param>
internal readonly record struct McuPin(int Port, int Bit)
{
    public const int Ports = 12;
    public const int PerPort = 8;
    public const int Count = Ports * PerPort;

    public int Number => (Port * PerPort) + Bit;

    public byte Mask => (byte)(1 << Bit);

    public static McuPin FromNumber(int number) => new(number / PerPort, number % PerPort);

    /// <summary>Reads <c>PB0</c>, in either case; null for anything else.</summary>
    public static McuPin? Parse(string text) =>
        text.ToUpperInvariant() is ['P', >= 'A' and <= 'L' and char port, >= '0' and <= '7' and char bit]
            ? new McuPin(port - 'A', bit - '0')
            : null;

    /// <summary>Reads a list such as <c>PB0 PB1</c>, in which <c>PD0-7</c> is a run.</summary>
    public static McuPin[] List(string names) => [.. names.Split(' ').SelectMany(Run)];

    public override string ToString() => $"P{(char)('A' + Port)}{Bit}";

    private static IEnumerable<McuPin> Run(string name)
    {
        McuPin first = Parse(name[..3])!.Value;
        int last = name[^1] - '0';
        int step = last < first.Bit ? -1 : 1;
        return Enumerable.Range(0, Math.Abs(last - first.Bit) + 1).Select(index => first with { Bit = first.Bit + (index * step) });
    }
}

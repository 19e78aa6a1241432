namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>The letters that a dump has for the level of one bit.</summary>
internal sealed class VcdStates
{
    private readonly Meaning[] meanings = new Meaning[byte.MaxValue + 1];

    private VcdStates(ReadOnlySpan<byte> lows, ReadOnlySpan<byte> highs, ReadOnlySpan<byte> unknowns)
    {
        Define(lows, Meaning.Low);
        Define(highs, Meaning.High);
        Define(unknowns, Meaning.Unknown);
    }

    private enum Meaning : byte
    {
        None,
        Low,
        High,
        Unknown,
    }

    /// <summary>Verilog's and VHDL's. A released line is high: the bus has a pull-up.</summary>
    public static VcdStates Plain { get; } = new("0lL"u8, "1hHzZ"u8, "xXuUwW-"u8);

    /// <summary>Those of an extended dump, which also say which side drives. Two sides that disagree are unknown.</summary>
    public static VcdStates Ports { get; } = new("0DdLl"u8, "1UuHhZTFf"u8, "NnXx?AaBbCc"u8);

    public bool Has(byte state) => meanings[state] != Meaning.None;

    public bool Spells(ReadOnlySpan<byte> value)
    {
        foreach (byte state in value)
        {
            if (!Has(state))
                return false;
        }

        return !value.IsEmpty;
    }

    /// <summary>Null is unknown. A short value is filled on the left with its first state, or with 0 if that is a 1.</summary>
    public bool? IsHigh(ReadOnlySpan<byte> value, int bit)
    {
        if (bit >= value.Length && value[0] is (byte)'1' or (byte)'h' or (byte)'H')
            return false;
        Meaning meaning = meanings[value[Math.Max(0, value.Length - 1 - bit)]];
        return meaning == Meaning.Unknown ? null : meaning == Meaning.High;
    }

    private void Define(ReadOnlySpan<byte> states, Meaning meaning)
    {
        foreach (byte state in states)
            meanings[state] = meaning;
    }
}

using System.Buffers;

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>The letters that a dump has for the level of one bit.</summary>
internal sealed class VcdStates
{
    private readonly SearchValues<byte> all;
    private readonly SearchValues<byte> lows;
    private readonly SearchValues<byte> highs;

    private VcdStates(ReadOnlySpan<byte> lows, ReadOnlySpan<byte> highs, ReadOnlySpan<byte> unknowns)
    {
        all = SearchValues.Create([.. lows, .. highs, .. unknowns]);
        this.lows = SearchValues.Create(lows);
        this.highs = SearchValues.Create(highs);
    }

    /// <summary>Verilog's and VHDL's. A released line is high: the bus has a pull-up.</summary>
    public static VcdStates Plain { get; } = new("0lL"u8, "1hHzZ"u8, "xXuUwW-"u8);

    /// <summary>Those of an extended dump, which also say which side drives. Two sides that disagree are unknown.</summary>
    public static VcdStates Ports { get; } = new("0DdLl"u8, "1UuHhZTFf"u8, "NnXx?AaBbCc"u8);

    public bool Has(byte state) => all.Contains(state);

    public bool Spells(ReadOnlySpan<byte> value) => !value.IsEmpty && !value.ContainsAnyExcept(all);

    /// <summary>Null is unknown. A short value is filled on the left with its first state, or with 0 if that is a 1.</summary>
    public bool? IsHigh(ReadOnlySpan<byte> value, int bit)
    {
        if (bit >= value.Length && value[0] is (byte)'1' or (byte)'h' or (byte)'H')
            return false;
        byte state = value[Math.Max(0, value.Length - 1 - bit)];
        if (lows.Contains(state))
            return false;
        return highs.Contains(state) ? true : null;
    }
}

using System.Runtime.CompilerServices;
using Htm16xx.Sim.Captures.Text;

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

    [Flags]
    private enum Meaning : byte
    {
        None = 0,
        High = 1,
        Low = 2,
        Unknown = 4,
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

    /// <summary>Of a bit counted from the right. Null is unknown.</summary>
    public bool? IsHigh(ReadOnlySpan<byte> value, int bit) =>
        MeaningOf(value, bit) is not Meaning.Unknown and var level ? level == Meaning.High : null;

    /// <summary>Of the bits that are selected, without a branch on what they are.</summary>
    public LineLevels LevelsOf(ReadOnlySpan<byte> value, (int Bit, ulong Lines)[] selected)
    {
        ulong all = 0;
        ulong high = 0;
        ulong unknown = 0;
        foreach ((int bit, ulong lines) in selected)
        {
            Meaning meaning = MeaningOf(value, bit);
            all |= lines;
            high |= lines * (ulong)(meaning & Meaning.High);
            unknown |= lines * ((ulong)meaning / (ulong)Meaning.Unknown);
        }

        return new LineLevels(all & ~unknown, high, unknown);
    }

    // A short value is filled on the left with its first state, or with 0 if that is a 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Meaning MeaningOf(ReadOnlySpan<byte> value, int bit)
    {
        if (bit < value.Length)
            return meanings[value[value.Length - 1 - bit]];
        return value[0] is (byte)'1' or (byte)'h' or (byte)'H' ? Meaning.Low : meanings[value[0]];
    }

    private void Define(ReadOnlySpan<byte> states, Meaning meaning)
    {
        foreach (byte state in states)
            meanings[state] = meaning;
    }
}

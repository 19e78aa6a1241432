using System.Globalization;

namespace Htm16xx.Sim.Rules;

/// <summary>Where something happened.</summary>
/// <param name="Time">The edge; for an interval, the edge that ends it.</param>
/// <param name="Transaction">The executed transaction's number, from 1; 0 outside any.</param>
/// <param name="BitIndex">The bit's place in the transaction, from 0; negative when no bit is concerned.</param>
internal readonly record struct Place(SimTime Time, long Transaction = 0, long BitIndex = -1)
{
    /// <summary>From 1, the command being byte 1.</summary>
    public long? Byte => BitIndex < 0 || Transaction == 0 ? null : (BitIndex / 8) + 1;

    /// <summary>From 0, as the datasheets' B0 to B7.</summary>
    public int? Bit => Byte is null ? null : (int)(BitIndex % 8);

    /// <summary>Such as <c>transaction 3, byte 2 bit 0</c>.</summary>
    public string InTransaction => string.Create(CultureInfo.InvariantCulture, $"transaction {Transaction}")
        + (Byte is null ? "" : string.Create(CultureInfo.InvariantCulture, $", byte {Byte} bit {Bit}"));

    public override string ToString() => Transaction == 0 ? Time.ToString() : $"{Time}, {InTransaction}";
}

/// <summary>One time that a rule fired.</summary>
/// <param name="Place">Where.</param>
/// <param name="Value">What <see cref="Rule.Describe"/> needs; for a timing rule, the picoseconds measured.</param>
/// <param name="Text">A description that replaces the rule's own.</param>
internal readonly record struct Occurrence(Place Place, long Value, string? Text = null)
{
    /// <summary>Where the traffic shows that little came of it, a level below the rule's own.</summary>
    public Severity? Level { get; init; }

    /// <summary>Advice that replaces the rule's own.</summary>
    public string? Fix { get; init; }
}

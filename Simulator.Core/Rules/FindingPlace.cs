using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim;

/// <summary>One place at which a rule fired.</summary>
public sealed class FindingPlace
{
    internal FindingPlace(Occurrence occurrence, string message)
    {
        Place = occurrence.Place;
        Value = occurrence.Value;
        Message = message;
    }

    /// <summary>The edge; for an interval, the edge that ends it. It is made up when the input has no times.</summary>
    public SimTime Time => Place.Time;

    /// <summary>The transaction's number, from 1; null outside any.</summary>
    public long? Transaction => Place.Transaction == 0 ? null : Place.Transaction;

    /// <summary>From 1, the command being byte 1; null when no bit is concerned.</summary>
    public long? Byte => Place.Byte;

    /// <summary>From 0, as the datasheets' B0 to B7.</summary>
    public int? Bit => Place.Bit;

    /// <summary>What happened here.</summary>
    public string Message { get; }

    /// <summary>When firmware was run, the function that made the edge and its callers, with files and lines; null if not known.</summary>
    public string? Code { get; internal set; }

    internal Place Place { get; }

    /// <inheritdoc cref="Occurrence" path="/param[@name='Value']"/>
    internal long Value { get; }

    internal string Where => Code is null ? $"{Place}" : $"{Place}, in {Code}";

    /// <summary>The time, transaction, byte and bit, and what happened.</summary>
    public override string ToString() => $"{Where}: {Message}";
}

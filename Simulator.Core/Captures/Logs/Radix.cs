namespace Htm16xx.Sim;

/// <summary>The base in which a byte log prints its numbers.</summary>
public enum Radix
{
    /// <summary>As in <c>C0 3F</c>.</summary>
    Hex,

    /// <summary>As in <c>192 63</c>.</summary>
    Dec,

    /// <summary>As in <c>11000000 00111111</c>.</summary>
    Bin,
}

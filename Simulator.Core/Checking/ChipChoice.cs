namespace Htm16xx.Sim;

/// <summary>What is known of one chip among several. Null is as for all of them, or else found or guessed.</summary>
public sealed class ChipChoice
{
    /// <summary>A part's name, such as <c>TM1638</c>, or the path of a part file.</summary>
    public string? Chip { get; init; }

    /// <summary>A built-in board's name, or the path of a board file.</summary>
    public string? Board { get; init; }

    /// <summary>STB's channel, by name or number.</summary>
    public string? Stb { get; init; }

    /// <summary>CLK's channel.</summary>
    public string? Clk { get; init; }

    /// <summary>DIO's channel, or DIN's.</summary>
    public string? Dio { get; init; }

    /// <summary>The channel of a separate DOUT.</summary>
    public string? Dout { get; init; }

    /// <summary>The touch clock's channel.</summary>
    public string? Bin2 { get; init; }

    /// <summary>The touch data's channel.</summary>
    public string? Bin3 { get; init; }
}

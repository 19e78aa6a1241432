namespace Htm16xx.Sim;

/// <summary>Which end of a byte the writer of a byte log put the first bit on the wire at.</summary>
public enum BitOrder
{
    /// <summary>The lowest, as the chips do: the bytes are right as they stand.</summary>
    Lsb,

    /// <summary>The highest, as SPI decoders do by default: each byte's bits must be reversed.</summary>
    Msb,
}

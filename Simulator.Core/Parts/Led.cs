namespace Htm16xx.Sim.Parts;

/// <summary>The LED between a SEG pin and a GRID pin, both numbered from 1.</summary>
internal readonly record struct Led(int Segment, int Grid)
{
    public override string ToString() => $"{PinName.Of("SEG", Segment)}/{PinName.Of("GRID", Grid)}";
}

namespace Htm16xx.Sim.Captures.Text;

/// <summary>Where a <see cref="TextWindow"/> gets its UTF-8.</summary>
internal interface ITextInput
{
    /// <summary>Waits for at least one byte; 0 is the end.</summary>
    int Read(Span<byte> room);
}

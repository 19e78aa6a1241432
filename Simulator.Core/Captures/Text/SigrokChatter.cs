namespace Htm16xx.Sim.Captures.Text;

/// <summary>The lines that sigrok-cli mixes into whatever format it prints.</summary>
internal static class SigrokChatter
{
    /// <summary><c>META samplerate: 1000000</c>, <c>FRAME-BEGIN</c>, or an analog reading such as <c>A0: 3.0902 V DC</c>.</summary>
    public static bool Is(ReadOnlySpan<byte> line) =>
        line.StartsWith("META "u8) || line.SequenceEqual("FRAME-BEGIN"u8) || line.SequenceEqual("FRAME-END"u8)
        || (line.IndexOf(": "u8) > 0 && (line.EndsWith("V DC"u8) || line.EndsWith(" V"u8) || line.EndsWith(" mV"u8))
            && !line.ContainsAny(",;\t$"u8));
}

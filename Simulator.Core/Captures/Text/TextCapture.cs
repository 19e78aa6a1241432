namespace Htm16xx.Sim.Captures.Text;

/// <summary>Tells the text formats apart by their content.</summary>
internal static class TextCapture
{
    public static CaptureReader Open(TextSource source) => throw InputException.In(source.Name, "is not in a format that can be read.");
}

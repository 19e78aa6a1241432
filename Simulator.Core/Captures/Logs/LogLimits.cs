namespace Htm16xx.Sim.Captures.Logs;

/// <summary>How much a byte log may ask for. The length of a line is bounded by <see cref="Text.TextLimits"/>.</summary>
internal static class LogLimits
{
    /// <summary>The start of a log, from which its form is worked out. A log that has lost its framing must end within it.</summary>
    public const int SurveyedBytes = 1 << 20;

    /// <summary>Kinds of line that are remembered. Any further kind is judged anew each time.</summary>
    public const int LineKinds = 4096;

    /// <summary>A line with more lists of numbers than this is prose, unless nothing but punctuation parts them.</summary>
    public const int FieldsInLine = 32;

    /// <summary>How long a live log may leave its form in doubt before it is judged as it stands.</summary>
    public static readonly TimeSpan LivePatience = TimeSpan.FromSeconds(10);
}

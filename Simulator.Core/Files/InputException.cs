namespace Htm16xx.Sim;

/// <summary>A file, name or value that cannot be used. The message gives the file, the place, the cause and what to do.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message)
    {
    }

    internal static InputException In(string file, string causeAndFix) => new($"{file}: {causeAndFix}");

    internal static InputException AtLine(string file, long line, string causeAndFix) => new($"{file}:{line}: {causeAndFix}");
}

using Htm16xx.Sim.Captures.Opening;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>
/// A paste into a Unix terminal. .NET reads it key by key, so a line may be of any length. The keyboard is claimed only at the first
/// read: until then it may belong to another command, such as a pager.
/// </summary>
internal sealed class TypedInput(TerminalModes modes) : ForwardStream
{
    private Stream? keys;

    public override int Read(Span<byte> buffer)
    {
        if (keys is null)
        {
            modes.KeepKeyboard();
            keys = Console.OpenStandardInput();
        }

        return keys.Read(buffer);
    }
}

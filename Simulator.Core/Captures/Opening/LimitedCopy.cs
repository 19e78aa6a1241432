using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Captures.Opening;

/// <summary>Copies a stream into a temporary file, up to <see cref="CaptureLimits.SpooledBytes"/>.</summary>
internal static class LimitedCopy
{
    public static void Run(string name, Stream source, Stream target, CancellationToken cancellation, Action? afterBlock = null)
    {
        var buffer = new byte[1 << 18];
        while (source.Read(buffer) is > 0 and int count)
        {
            cancellation.ThrowIfCancellationRequested();
            if (target.Position > CaptureLimits.SpooledBytes)
                throw Spool.TooLarge(name);
            TemporarySpace.Write(name, target, buffer.AsMemory(0, count));
            afterBlock?.Invoke();
        }

        target.Flush();
    }
}

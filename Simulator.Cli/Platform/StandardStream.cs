using System.Runtime.InteropServices;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Cli.Platform;

/// <summary>Standard output or error. .NET's own streams hide a closed pipe, so a run would go on to its end with no one reading.</summary>
/// <param name="descriptor"><see cref="Output"/> or <see cref="Error"/>.</param>
/// <param name="whenReaderLeaves">Called once, when the pipe is found closed. Nothing is written after that.</param>
internal sealed class StandardStream(int descriptor, Action whenReaderLeaves) : WritingStream
{
    public const int Output = 1;
    public const int Error = 2;

    private volatile bool isMuted;

    public void Mute() => isMuted = true;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty && !isMuted)
            buffer = buffer[(OperatingSystem.IsWindows() ? WriteOnWindows(buffer) : WriteOnUnix(buffer))..];
    }

    private int WriteOnUnix(ReadOnlySpan<byte> buffer)
    {
        nint written = Unix.Write(descriptor, in buffer[0], buffer.Length);
        if (written >= 0)
            return (int)written;
        int error = Marshal.GetLastPInvokeError();
        if (error == Unix.WouldBlock)
            Unix.WaitUntilWritable(descriptor);
        else if (error != Unix.Interrupted)
            Fail(error, isClosedPipe: error == Unix.BrokenPipe);
        return 0;
    }

    private int WriteOnWindows(ReadOnlySpan<byte> buffer)
    {
        if (Windows.WriteFile(Windows.HandleOf(descriptor), in buffer[0], buffer.Length, out int written, overlapped: 0))
            return written;
        int error = Marshal.GetLastPInvokeError();
        Fail(error, isClosedPipe: error is Windows.BrokenPipe or Windows.PipeIsClosing or Windows.PipeNotConnected);
        return 0;
    }

    // Of a failure of standard error there is nowhere left to tell.
    private void Fail(int error, bool isClosedPipe)
    {
        Mute();
        if (isClosedPipe)
            whenReaderLeaves();
        else if (descriptor == Output)
            throw new IOException(Marshal.GetPInvokeErrorMessage(error).TrimEnd().TrimEnd('.') + ".", error);
    }
}

using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace Htm16xx.Sim.Native;

/// <summary>The values of <c>htm16xx_status</c>.</summary>
internal enum Status
{
    Ok,
    Handle,
    Argument,
    Time,
    Buffer,
    Input,
    State,
    Internal,
}

/// <summary>A call that the interface refuses.</summary>
internal sealed class CallException(Status status, string message) : Exception(message)
{
    public Status Status { get; } = status;
}

/// <summary>
/// Turns exceptions, which must never reach C, into a status and the thread's error message. Each export has a catch of its own: a
/// lambda for a shared one would be allocated outside it, and with the heap full that would end the host.
/// </summary>
internal static unsafe class Errors
{
    private const int MessageBytes = 4096;

    // Pinned, and as old as its thread, so a pointer to it that C keeps never dangles.
    [ThreadStatic]
    private static byte[]? message;

    // With no memory left, not even the buffer above can be had.
    [ThreadStatic]
    private static bool ranOutOfMemory;

    // A UTF-8 literal lies in the library's image, with a NUL after it.
    private static ReadOnlySpan<byte> NoMemory => "the library is out of memory. Destroy some chips or snapshots."u8;

    public static Status Report(Exception failure)
    {
        try
        {
            ranOutOfMemory = true;
            if (failure is OutOfMemoryException)
                return Status.Internal;
            (Status status, string text) = Describe(failure);
            message ??= GC.AllocateArray<byte>(MessageBytes, pinned: true);
            Utf8.FromUtf16(text, message.AsSpan(..^1), out _, out int length);
            message[length] = 0;
            ranOutOfMemory = false;
            return status;
        }
        catch (OutOfMemoryException)
        {
            return Status.Internal;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_error_message")]
    public static byte* ErrorMessage()
    {
        try
        {
            ReadOnlySpan<byte> latest = message ?? "\0"u8;
            return AddressOf(ranOutOfMemory ? NoMemory : latest);
        }
        catch (OutOfMemoryException)
        {
            // A thread's own fields are allocated on their first use.
            return AddressOf(NoMemory);
        }
    }

    private static byte* AddressOf(ReadOnlySpan<byte> unmoving)
    {
        fixed (byte* text = unmoving)
            return text;
    }

    private static (Status, string) Describe(Exception failure) => failure switch
    {
        CallException refusal => (refusal.Status, refusal.Message),
        ArgumentOutOfRangeException { ParamName: "time" } => (Status.Time, CauseOf(failure)),
        InputException => (Status.Input, failure.Message),
        _ => (Status.Internal, $"{failure.GetType().Name}: {failure.Message}"),
    };

    private static string CauseOf(Exception failure) => failure.Message.Split(" (Parameter")[0];
}

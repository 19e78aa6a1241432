using System.ComponentModel;

namespace Htm16xx.Sim.Files;

/// <summary>Recognises the ways in which .NET says that the machine has run short of something.</summary>
internal static class Shortage
{
    private const int NoMemoryOnUnix = 12;

    private static int NoMoreProcessesOnUnix => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>Of memory, or of room for another thread or process, which .NET does not tell apart.</summary>
    public static bool IsOfMemory(Exception? failure) => failure switch
    {
        null => false,
        OutOfMemoryException or IOException { HResult: NoMemoryOnUnix } => true,
        Win32Exception { NativeErrorCode: int error } when !OperatingSystem.IsWindows() =>
            error == NoMemoryOnUnix || error == NoMoreProcessesOnUnix,
        _ => IsOfMemory(failure.InnerException),
    };

    /// <summary>Whether a file could not be made or written. One that outgrows the limit on its size is an argument out of range.</summary>
    public static bool IsFailedWrite(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Why, as a clause.</summary>
    public static string WhyNotWritten(Exception failure) => failure switch
    {
        DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission denied",
        ArgumentOutOfRangeException => "it outgrew the limit on a file's size",
        _ => failure.Message.Split(" : '")[0].TrimEnd('.'),
    };
}

using System.Runtime.InteropServices;
using System.Text;

namespace Htm16xx.Sim.Native;

/// <summary>Checks what C passes in, and fills its buffers.</summary>
internal static unsafe class Arguments
{
    public const int Unknown = -1;

    private const int LargestStruct = 1024;

    public static string Text(byte* text, string name) => OptionalText(text) ?? throw Null(name);

    public static string? OptionalText(byte* text) => Marshal.PtrToStringUTF8((nint)text);

    public static int Length(nuint count) =>
        count <= int.MaxValue ? (int)count : throw Wrong($"a count of {count} bytes is past the limit of {int.MaxValue}.");

    /// <summary>A program built with a later header runs here as long as it leaves the later options at their defaults.</summary>
    /// <param name="options">A struct that starts with its size.</param>
    /// <param name="size">That size.</param>
    /// <param name="firstSize">Its size in the first header that had it.</param>
    /// <param name="initializer">The macro that sets the size.</param>
    /// <param name="unknownFlags">Those of its flags that mean nothing here.</param>
    public static void RequireKnownFields<T>(T* options, uint size, int firstSize, string initializer, uint unknownFlags)
        where T : unmanaged
    {
        if (size < firstSize || size > LargestStruct)
            throw Wrong($"options.size is {size}. Start from {initializer}.");
        var laterFields = new ReadOnlySpan<byte>(options + 1, Math.Max(0, (int)size - sizeof(T)));
        if (laterFields.ContainsAnyExcept((byte)0) || unknownFlags != 0)
            throw Wrong("the options set a field or flag that this version of the library does not have.");
    }

    /// <summary>Where a result goes. As the target of an assignment, it is checked before the value is worked out.</summary>
    public static ref T Result<T>(T* place, string name)
        where T : unmanaged
    {
        if (place is null)
            throw Null(name);
        return ref *place;
    }

    /// <summary>The first <paramref name="length"/> elements of a buffer that has room for them.</summary>
    public static Span<T> Room<T>(int length, T* buffer, nuint capacity, nuint* needed)
        where T : unmanaged
    {
        if (buffer is null && capacity != 0)
            throw Null("the buffer");
        if (needed is not null)
            *needed = (nuint)length;
        return capacity >= (nuint)length
            ? new Span<T>(buffer, length)
            : throw new CallException(Status.Buffer, $"the buffer's capacity is {capacity}, and the result needs {length}.");
    }

    public static void Write(string value, byte* text, nuint capacity, nuint* needed)
    {
        if (text is not null && capacity != 0)
            *text = 0;
        Span<byte> room = Room(Encoding.UTF8.GetByteCount(value) + 1, text, capacity, needed);
        room[Encoding.UTF8.GetBytes(value, room)] = 0;
    }

    public static CallException Null(string name) => Wrong($"{name} is NULL.");

    public static CallException Wrong(string why) => new(Status.Argument, why);
}

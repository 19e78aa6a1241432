using System.Runtime.InteropServices;
using System.Text;

namespace Htm16xx.Sim.Native;

/// <summary>Checks what C passes in, and fills its buffers.</summary>
internal static unsafe class Arguments
{
    public const int Unknown = -1;

    public static string Text(byte* text, string name) => Marshal.PtrToStringUTF8((nint)text) ?? throw Null(name);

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

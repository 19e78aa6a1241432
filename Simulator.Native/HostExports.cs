using System.Runtime.InteropServices;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The exports for keys and whole transactions. All checks come first, so that a refused call has sent nothing.</summary>
internal static unsafe class HostExports
{
    /// <summary>More than the host takes over any key read or touch word, or over one byte and its framing.</summary>
    public static readonly SimTime LongestStep = SimTime.FromMilliseconds(1);

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_press_key")]
    public static Status PressKey(nuint handle, byte* key)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            chip.Press(Text(key, nameof(key)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_release_key")]
    public static Status ReleaseKey(nuint handle, byte* key)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            chip.Release(Text(key, nameof(key)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_send")]
    public static Status Send(nuint handle, byte* bytes, nuint count)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            if (bytes is null)
                throw Null(nameof(bytes));
            int length = Length(count);
            HostFor(chip, steps: length + 1L).Send(new ReadOnlySpan<byte>(bytes, length));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_read_keys")]
    public static Status ReadKeys(nuint handle, byte* bytes, nuint capacity, nuint* needed)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Span<byte> room = Room(chip.Model.Part.Keys.Bytes, bytes, capacity, needed);
            HostFor(chip, steps: 1).ReadKeys().CopyTo(room);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_read_touch")]
    public static Status ReadTouch(nuint handle, ushort* word)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(word, nameof(word)) = HostFor(chip, steps: 1).ReadTouch();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    public static void RequireTime(VirtualChip chip, SimTime step, long steps)
    {
        if (steps > 0 && step.Picoseconds > (SimTime.Limit - chip.Now).Picoseconds / steps)
            throw new CallException(Status.Time, "the transaction could run past the limit of 50 days.");
    }

    private static BusHost HostFor(VirtualChip chip, long steps)
    {
        RequireTime(chip, LongestStep, steps);
        return new BusHost(chip);
    }
}

using System.Runtime.InteropServices;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The exports called for every edge. Each has its own catch, because <see cref="Guard(Action)"/> allocates.</summary>
internal static unsafe class PinExports
{
    [UnmanagedCallersOnly(EntryPoint = "htm16xx_set_stb")]
    public static Status SetStb(nuint handle, long time, int level)
    {
        try
        {
            Handles.Chip(handle).SetStb(new SimTime(time), level != 0);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_set_clk")]
    public static Status SetClk(nuint handle, long time, int level)
    {
        try
        {
            Handles.Chip(handle).SetClk(new SimTime(time), level != 0);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_set_dio")]
    public static Status SetDio(nuint handle, long time, int level)
    {
        try
        {
            Handles.Chip(handle).SetDio(new SimTime(time), level != 0 ? DioDrive.High : DioDrive.Low);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_release_dio")]
    public static Status ReleaseDio(nuint handle, long time)
    {
        try
        {
            Handles.Chip(handle).SetDio(new SimTime(time), DioDrive.Released);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_read_dio")]
    public static Status ReadDio(nuint handle, long time, int* level)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle);
            Result(level, nameof(level)) = chip.ReadDio(new SimTime(time)) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_set_touch_clock")]
    public static Status SetTouchClock(nuint handle, long time, int level)
    {
        try
        {
            Handles.Chip(handle).SetTouchClock(new SimTime(time), level != 0);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_advance_to")]
    public static Status AdvanceTo(nuint handle, long time)
    {
        try
        {
            Handles.Chip(handle).AdvanceTo(new SimTime(time));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_advance")]
    public static Status Advance(nuint handle, long duration)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle);

            // Cut to a length that is still past the limit, but cannot overflow into the past.
            chip.Advance(new SimTime(Math.Min(duration, long.MaxValue - chip.Now.Picoseconds)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_now")]
    public static Status Now(nuint handle, long* time)
    {
        try
        {
            SimTime now = Handles.Chip(handle).Now;
            Result(time, nameof(time)) = now.Picoseconds;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }
}

using System.Runtime.InteropServices;
using Htm16xx.Sim.Chip;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The exports called for every edge.</summary>
internal static unsafe class PinExports
{
    [UnmanagedCallersOnly(EntryPoint = "htm16xx_set_stb")]
    public static Status SetStb(nuint handle, long time, int level)
    {
        try
        {
            Handles.Chip(handle).Device.SetStb(new SimTime(time), level != 0);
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
            Handles.Chip(handle).Device.SetClk(new SimTime(time), level != 0);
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
            Handles.Chip(handle).Device.SetDio(new SimTime(time), level != 0 ? DioDrive.High : DioDrive.Low);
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
            Handles.Chip(handle).Device.SetDio(new SimTime(time), DioDrive.Released);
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
            Result(level, nameof(level)) = Handles.Chip(handle).Device.ReadDio(new SimTime(time)) ? 1 : 0;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_answer")]
    public static Status Answer(nuint handle, int* level, long* until)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            BusPort port = chip.Model.Port;
            bool isReleased = port.OutputAt(chip.Now);
            SimTime settles = port.OutputSettlesAt;
            Result(level, nameof(level)) = isReleased ? 1 : 0;
            Result(until, nameof(until)) = port.OutputAt(settles) == isReleased ? long.MaxValue : settles.Picoseconds;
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
            Handles.Chip(handle).Device.SetTouchClock(new SimTime(time), level != 0);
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
            Handles.Chip(handle).Device.AdvanceTo(new SimTime(time));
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
            VirtualChip chip = Handles.Chip(handle).Device;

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
            Result(time, nameof(time)) = Handles.Chip(handle).Device.Now.Picoseconds;
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }
}

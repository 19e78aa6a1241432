using System.Runtime.InteropServices;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The exports that make and free chips, snapshots and logs. htm16xx.h documents every export.</summary>
internal static unsafe class LifetimeExports
{
    [UnmanagedCallersOnly(EntryPoint = "htm16xx_create")]
    public static Status Create(byte* part, byte* board, Options* options, nuint* chip)
    {
        try
        {
            Result(chip, nameof(chip)) = 0;
            ChipOptions wiring = Options.Read(options, board is null ? null : Text(board, nameof(board)));
            *chip = Handles.Add(new HeldChip(new VirtualChip(Text(part, nameof(part)), wiring)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_destroy")]
    public static Status Destroy(nuint handle)
    {
        try
        {
            HeldChip held = Handles.Chip(handle);
            Handles.Remove(handle);
            held.FinishLog();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_save")]
    public static Status Save(nuint handle, nuint* snapshot)
    {
        try
        {
            if (snapshot is not null)
                *snapshot = 0;
            VirtualChip chip = Handles.Chip(handle).Device;
            Result(snapshot, nameof(snapshot)) = Handles.Add(chip.Save());
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_restore")]
    public static Status Restore(nuint handle, nuint snapshot)
    {
        try
        {
            VirtualChip chip = WithoutLog(handle).Device;
            ChipSnapshot saved = Handles.Snapshot(snapshot);
            chip.Restore(saved.Owner == chip ? saved : throw Wrong("the snapshot is of another chip."));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_destroy_snapshot")]
    public static Status DestroySnapshot(nuint snapshot)
    {
        try
        {
            _ = Handles.Snapshot(snapshot);
            Handles.Remove(snapshot);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_start_vcd")]
    public static Status StartVcd(nuint handle, byte* path)
    {
        try
        {
            HeldChip held = WithoutLog(handle);
            held.Log = held.Device.LogVcd(Text(path, nameof(path)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_finish_vcd")]
    public static Status FinishVcd(nuint handle)
    {
        try
        {
            HeldChip held = Handles.Chip(handle);
            if (held.Log is null)
                throw new CallException(Status.State, "no VCD log is open. Call htm16xx_start_vcd first.");
            held.FinishLog();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    private static HeldChip WithoutLog(nuint handle) => Handles.Chip(handle) is { Log: null } held
        ? held
        : throw new CallException(Status.State, "a VCD log is open. Call htm16xx_finish_vcd first.");
}

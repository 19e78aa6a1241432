using System.Runtime.InteropServices;
using Htm16xx.Sim.Protocols.ThreeWire;
using static Htm16xx.Sim.Native.Arguments;
using static Htm16xx.Sim.Native.Errors;

namespace Htm16xx.Sim.Native;

/// <summary>The exports for hardware SPI. All checks come first, so that a refused call has moved no pin.</summary>
internal static unsafe class SpiExports
{
    // STB moves alike at every rate.
    private const int AnyRateHz = 1;

    [Flags]
    public enum Settings
    {
        Mode = SpiMaster.LastMode,
        LsbFirst = 4,
        MosiDirect = 8,
        All = Mode | LsbFirst | MosiDirect,
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_spi_select")]
    public static Status Select(nuint handle, Settings settings)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            HostFor(chip, settings, AnyRateHz, count: 0, HostExports.LongestStep).Select();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_spi_deselect")]
    public static Status Deselect(nuint handle)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            HostFor(chip, default, AnyRateHz, count: 0, HostExports.LongestStep).Deselect();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "htm16xx_spi_transfer")]
    public static Status Transfer(nuint handle, Settings settings, int rateHz, byte* sent, byte* received, nuint count)
    {
        try
        {
            VirtualChip chip = Handles.Chip(handle).Device;
            int length = Length(count);
            SpiHost host = HostFor(chip, settings, rateHz, length, SimTime.Zero);
            byte[] read = sent is null ? host.Read(length) : host.Transfer(new ReadOnlySpan<byte>(sent, length));
            if (received is not null)
                read.CopyTo(new Span<byte>(received, length));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    private static SpiHost HostFor(VirtualChip chip, Settings settings, int rateHz, int count, SimTime framing)
    {
        if ((settings & ~Settings.All) != 0)
            throw Wrong($"the settings are {(int)settings}. Give a mode from 0 to 3, and any of the HTM16XX_SPI_ flags.");
        if (rateHz < 1 || rateHz > SpiMaster.FastestRateHz)
            throw Wrong($"the rate is {rateHz} Hz. It must be from 1 Hz to 100 MHz.");
        BitOrder order = settings.HasFlag(Settings.LsbFirst) ? BitOrder.Lsb : BitOrder.Msb;
        var host = new SpiHost(chip, (int)(settings & Settings.Mode), order, rateHz)
        {
            MosiIsDirect = settings.HasFlag(Settings.MosiDirect),
        };
        HostExports.RequireTime(chip, framing, steps: 1);
        HostExports.RequireTime(chip, host.ByteTime, count);
        return host;
    }
}

using System.Runtime.InteropServices;
using System.Text;
using Htm16xx.Sim.Files;

namespace Htm16xx.Sim.Firmware;

/// <summary>What is on an MCU's pins. It hears of everything in time order.</summary>
internal interface IMcuSurroundings
{
    void OnPort(SimTime time, in McuEvent change);

    /// <summary>Gives the levels of a port's pins, of which those in <see cref="McuEvent.Bits"/> are wanted.</summary>
    /// <param name="time">When they are read.</param>
    /// <param name="read">The read.</param>
    /// <param name="isSteady">The levels will hold until the MCU changes a wired pin, so it need not ask again before then.</param>
    byte OnRead(SimTime time, in McuEvent read, out bool isSteady);

    void OnSerial(SimTime time, int port, byte value);
}

/// <summary>
/// One run of firmware, from reset. The runner goes ahead on its own until it reads a pin that something outside can move, so the loop
/// is closed exactly, and costs a round trip only there.
/// </summary>
internal sealed class Emulator : IDisposable
{
    private readonly Target target;
    private readonly IMcuSurroundings surroundings;
    private readonly CancellationToken cancellation;
    private readonly RunnerProcess runner;
    private SimTime? haltedAt;
    private SimTime? firstReset;
    private string? restartNote;
    private string? prescalerNote;

    /// <param name="target">What to run.</param>
    /// <param name="surroundings">What is on its pins.</param>
    /// <param name="wired">The pins on which that listens or answers.</param>
    /// <param name="asked">Those on which it answers.</param>
    /// <param name="cancellation">Stops a wait for the runner.</param>
    public Emulator(Target target, IMcuSurroundings surroundings, PinSet wired, PinSet asked, CancellationToken cancellation)
    {
        this.target = target;
        this.surroundings = surroundings;
        this.cancellation = cancellation;
        SpiPins? spi = target.Mcu.Spi;
        var setup = new RunnerSetup
        {
            ClockHz = (uint)target.ClockHz,
            FlashBytes = (uint)target.Image.Flash.Length,
            EepromBytes = (uint)target.Image.Eeprom.Length,
            Wired = wired,
            Asked = asked,
            Sck = (byte?)spi?.Sck.Number ?? RunnerSetup.NoPin,
            Mosi = (byte?)spi?.Mosi.Number ?? RunnerSetup.NoPin,
            Miso = (byte?)spi?.Miso.Number ?? RunnerSetup.NoPin,
            Scl = (byte?)target.Mcu.Twi?.Scl.Number ?? RunnerSetup.NoPin,
            Sda = (byte?)target.Mcu.Twi?.Sda.Number ?? RunnerSetup.NoPin,
            IsStepped = target.Options.IsStepped,
        };
        Encoding.ASCII.GetBytes(target.Mcu.Core, setup.Mcu);
        runner = new RunnerProcess(target, cancellation);
        runner.Send([.. MemoryMarshal.AsBytes([setup]), .. target.Image.Flash, .. target.Image.Eeprom]);
    }

    /// <summary>What the MCU did that the user may not expect.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (firstReset is not null)
                yield return $"The watchdog reset the MCU, first at {firstReset}.";
            if (restartNote is not null)
                yield return restartNote;
            if (prescalerNote is not null)
                yield return prescalerNote;
            if (haltedAt is not null)
                yield return $"The firmware went to sleep for good at {haltedAt}: nothing that is emulated can wake it.";
        }
    }

    /// <summary>Passes on everything that happens up to this time.</summary>
    public void RunUntil(SimTime until)
    {
        while (Step(until))
            cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Passes on the next thing that happens. False means that it is later than this time, and was left.</summary>
    public bool Step(SimTime until)
    {
        if (haltedAt is not null)
            return false;
        ref readonly McuEvent next = ref runner.Peek();
        SimTime time = target.TimeOf(next.Cycle);
        if (time > until)
            return false;
        runner.Take();
        switch (next.Kind)
        {
            case McuEventKind.Port:
                surroundings.OnPort(time, next);
                break;
            case McuEventKind.Read:
                byte levels = surroundings.OnRead(time, next, out bool isSteady);
                runner.Send([levels, isSteady ? (byte)1 : (byte)0]);
                break;
            case McuEventKind.Serial:
                surroundings.OnSerial(time, next.Port, next.Bits);
                break;
            case McuEventKind.Reset:
                firstReset ??= time;
                break;
            case McuEventKind.Interrupt when target.Image.RestartsFrom(next.Origin.Address):
                restartNote ??= $"The interrupt with vector {next.Bits} has no handler, so it restarted the program, first at {time}.";
                break;
            case McuEventKind.Prescaler:
                prescalerNote ??= $"At {time} the firmware divides its clock by {1 << next.Bits}, which is not emulated: all times are "
                    + $"those of the {target}. If that is before the division, give the result with {Setting.ClockHz}.";
                break;
            case McuEventKind.Halt:
                haltedAt = time;
                break;
            case McuEventKind.Crash:
                throw Crashed(time, next.Origin);
            case McuEventKind.NoCore:
                throw InputException.In(target.Image.Path, $"the installed simavr has no {target.Mcu.Core}. Install a later one.");
        }

        return true;
    }

    public void Dispose() => runner.Dispose();

    private InputException Crashed(SimTime time, Origin origin)
    {
        bool isPastEnd = origin.Address >= target.Image.Flash.Length;
        string? code = new CodeMap(target, cancellation).Describe([origin])[0];
        string how = isPastEnd
            ? "it ran past the end of its code"
            : $"it met an invalid instruction or address near 0x{origin.Address:X}{(code is null ? "" : $", in {code}")}";
        return InputException.In(target.Image.Path, $"the firmware crashed at {time} on the {target.Mcu.Name}: {how}. "
            + $"If it is built for another AVR, give that with {Setting.Mcu}.");
    }
}

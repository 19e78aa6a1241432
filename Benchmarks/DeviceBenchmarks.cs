using BenchmarkDotNet.Attributes;

namespace Htm16xx.Sim.Benchmarks;

/// <summary>
/// The virtual device through its public calls: a TM1638 is refreshed and its keys are read, over and over. native/pin_changes.c makes
/// the same calls from C. Times are for one pin change; reads of DIO are timed, but not counted as changes.
/// </summary>
[MemoryDiagnoser]
[MinColumn]
[MedianColumn]
public class DeviceBenchmarks
{
    // The last refresh runs past this, by a quarter of a percent at most.
    private const int Count = 200_000;
    private const int RamBytes = 16;
    private const int KeyBits = 32;

    private static readonly SimTime HalfClock = SimTime.FromMicroseconds(1);

    private readonly VirtualChip chip = new("TM1638");
    private SimTime now;
    private DioDrive dio = DioDrive.Released;
    private uint noise = 1638;
    private int changes;

    [GlobalSetup]
    public void PressKey() => chip.Press("K3/KS1");

    [Benchmark(OperationsPerInvoke = Count)]
    public uint SetPins()
    {
        uint keys = 0;
        for (changes = 0; changes < Count;)
        {
            Refresh();
            keys = ReadKeys();
        }

        return keys;
    }

    private void Refresh()
    {
        Send(0x40);
        Strobe(high: false);
        WriteByte(0xC0);
        for (int address = 0; address < RamBytes; address++)
        {
            // The odd addresses have only SEG9 and SEG10.
            noise = (noise * 1664525) + 1013904223;
            WriteByte(noise >> (address % 2 == 0 ? 24 : 30));
        }

        Strobe(high: true);
        Send(0x8F);
    }

    private uint ReadKeys()
    {
        uint keys = 0;
        Strobe(high: false);
        WriteByte(0x42);
        now += HalfClock;
        Drive(DioDrive.Released);
        for (int bit = 0; bit < KeyBits; bit++)
        {
            Clock(high: false);
            Clock(high: true);
            keys |= (chip.ReadDio(now) ? 1u : 0) << bit;
        }

        Strobe(high: true);
        return keys;
    }

    private void Send(uint command)
    {
        Strobe(high: false);
        WriteByte(command);
        Strobe(high: true);
    }

    private void WriteByte(uint value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            Clock(high: false);
            Drive((value >> bit & 1) != 0 ? DioDrive.High : DioDrive.Low);
            Clock(high: true);
        }
    }

    // Only real changes are made, so that calls with nothing to do cannot flatter the figure.
    private void Drive(DioDrive drive)
    {
        if (drive == dio)
            return;
        dio = drive;
        chip.SetDio(now, drive);
        changes++;
    }

    private void Clock(bool high)
    {
        now += HalfClock;
        chip.SetClk(now, high);
        changes++;
    }

    private void Strobe(bool high)
    {
        now += HalfClock * 2;
        chip.SetStb(now, high);
        changes++;
    }
}

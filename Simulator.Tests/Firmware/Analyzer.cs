using Htm16xx.Sim.Firmware;

namespace Htm16xx.Sim.Tests.Firmware;

/// <summary>Notes every change of port B, by its cycle at 16 MHz. MISO is wired to MOSI.</summary>
internal sealed class Analyzer : IMcuSurroundings
{
    public const int Mosi = 1 << 3, Miso = 1 << 4, Sck = 1 << 5;

    private const long PicosecondsPerCycle = 62_500;
    private const int PortB = 1;

    public List<(long Cycle, int Levels)> Changes { get; } = [];

    public List<byte> Serial { get; } = [];

    public static Analyzer Watch(string firmware, int milliseconds, bool isStepped = false)
    {
        var analyzer = new Analyzer();
        var target = new Target(FirmwareFile.Read(firmware), new FirmwareOptions { IsStepped = isStepped });
        PinSet wired = PinSet.Of(McuPin.List("PB0-7"));
        using var emulator = new Emulator(target, analyzer, wired, PinSet.Of(McuPin.List("PB4")), CancellationToken.None);
        emulator.RunUntil(SimTime.FromMilliseconds(milliseconds));
        return analyzer;
    }

    /// <summary>The changes in which a pin moved.</summary>
    public List<(long Cycle, int Levels)> EdgesOf(int pin) =>
        [.. Changes.Where((change, index) => ((change.Levels ^ (index == 0 ? 0xFF : Changes[index - 1].Levels)) & pin) != 0)];

    public void OnPort(SimTime time, in McuEvent change)
    {
        if (change.Port == PortB)
            Changes.Add((time.Picoseconds / PicosecondsPerCycle, change.Levels));
    }

    public byte OnRead(SimTime time, in McuEvent read, out bool isSteady)
    {
        isSteady = true;
        return (byte)(Changes.Count > 0 && (Changes[^1].Levels & Mosi) != 0 ? Miso : 0);
    }

    public void OnSerial(SimTime time, int port, byte value) => Serial.Add(value);
}

using Htm16xx.Sim.Device;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim;

/// <summary>Drives a chip a byte at a time at 500 kHz, or 100 kHz on two wires, for tests that do not care about pins.</summary>
/// <param name="chip">The chip. Each call starts at its present time and leaves it later.</param>
public sealed class BusHost(VirtualChip chip)
{
    private static readonly HostTiming Timing = new() { Release = SimTime.FromMicroseconds(1), ReadWait = SimTime.FromMicroseconds(2) };

    private readonly ChipPins pins = new(chip ?? throw new ArgumentNullException(nameof(chip)));

    private TwoWireHost? TwoWire =>
        pins.Part.Protocol.TwoWire is TwoWireFormat format ? new TwoWireHost(pins, format, TwoWireHost.UsualTiming) : null;

    /// <summary>Sends one transaction: a command, then any data.</summary>
    public void Send(params ReadOnlySpan<byte> bytes)
    {
        if (TwoWire is TwoWireHost host)
        {
            host.Start();
            foreach (byte value in bytes)
                host.WriteByte(value);
            host.Stop();
            return;
        }

        Select();
        pins.WriteBytes(Timing, bytes);
        Deselect();
    }

    /// <summary>Sends a read command and returns all of the part's key bytes; on a two-wire part, its key code.</summary>
    public byte[] ReadKeys()
    {
        var keys = new byte[pins.Part.Keys.Bytes];
        if (TwoWire is TwoWireHost host)
        {
            host.Start();
            host.WriteByte(TwoWireCommands.ReadKeys(host.Format));
            for (int index = 0; index < keys.Length; index++)
                keys[index] = host.ReadByte();
            host.Stop();
            return keys;
        }

        Select();
        pins.ReadKeyBytes(Timing, keys, DioDrive.Released);
        Deselect();
        return keys;
    }

    /// <summary>Clocks out the TM1649's touch word: <c>0xA0FF</c> when no pad is touched.</summary>
    /// <exception cref="InputException">The part has no touch port.</exception>
    public ushort ReadTouch() => pins.Part.HasTouch
        ? pins.ReadTouchBits(Timing, TouchSheet.WordBits)
        : throw new InputException($"{pins.Part.Name} has no touch port.");

    internal void Select() => pins.SetPinAt(pins.Now + Timing.StbHigh, Pins.Stb, false);

    internal void Deselect()
    {
        pins.SetPinAt(pins.Now + Timing.ClkToStb, Pins.Stb, true);
        pins.DriveDio(DioDrive.Released);
    }
}

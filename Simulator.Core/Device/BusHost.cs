using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim;

/// <summary>Drives a chip a byte at a time with legal timing (a 500 kHz clock), for tests that do not care about pins.</summary>
/// <param name="chip">The chip. Each call starts at its present time and leaves it later.</param>
public sealed class BusHost(VirtualChip chip)
{
    private static readonly SimTime HalfClock = SimTime.FromMicroseconds(1);
    private static readonly SimTime Gap = SimTime.FromMicroseconds(2);
    private static readonly SimTime HalfTouchClock = SimTime.FromMicroseconds(25);

    private readonly VirtualChip chip = chip ?? throw new ArgumentNullException(nameof(chip));

    /// <summary>Sends one transaction: a command, then any data.</summary>
    public void Send(params ReadOnlySpan<byte> bytes)
    {
        chip.SetStb(chip.Now + Gap, false);
        foreach (byte value in bytes)
            Write(value);
        End();
    }

    /// <summary>Sends a read command and returns all of the part's key bytes.</summary>
    public byte[] ReadKeys()
    {
        var keys = new byte[chip.Model.Part.Keys.Bytes];
        chip.SetStb(chip.Now + Gap, false);
        Write(0x42);
        chip.SetDio(chip.Now + HalfClock, DioDrive.Released);
        for (int bit = 0; bit < keys.Length * 8; bit++)
        {
            chip.SetClk(chip.Now + HalfClock, false);
            chip.SetClk(chip.Now + HalfClock, true);
            keys[bit / 8] |= (byte)(chip.ReadDio(chip.Now) ? 1 << (bit % 8) : 0);
        }

        End();
        return keys;
    }

    /// <summary>Clocks out the TM1649's touch word: <c>0xA0FF</c> when no pad is touched.</summary>
    /// <exception cref="InputException">The part has no touch port.</exception>
    public ushort ReadTouch()
    {
        if (!chip.Model.Part.HasTouch)
            throw new InputException($"{chip.PartName} has no touch port.");
        int word = 0;
        for (int bit = 0; bit < TouchSheet.WordBits; bit++)
        {
            chip.SetTouchClock(chip.Now + HalfTouchClock, false);
            chip.Advance(HalfTouchClock);
            word |= chip.Output("BIN3") == Level.High ? 1 << bit : 0;
            chip.SetTouchClock(chip.Now, true);
        }

        return (ushort)word;
    }

    private void Write(byte value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            chip.SetClk(chip.Now + HalfClock, false);
            chip.SetDio(chip.Now, (value >> bit & 1) != 0 ? DioDrive.High : DioDrive.Low);
            chip.SetClk(chip.Now + HalfClock, true);
        }
    }

    private void End()
    {
        chip.SetStb(chip.Now + Gap, true);
        chip.SetDio(chip.Now, DioDrive.Released);
    }
}

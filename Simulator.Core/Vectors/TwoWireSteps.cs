using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Vectors;

/// <summary>What becomes of the ACKs in a vector's line.</summary>
internal enum AckStyle
{
    Released,

    /// <summary>The host drives DIO high through them.</summary>
    Driving,

    /// <summary>As an analyzer would see a bus with no chip on it.</summary>
    Unanswered,
}

/// <summary>What a vector's lines do on a two-wire bus.</summary>
internal sealed class TwoWireSteps(VectorHost pins, HostTiming timing)
{
    private readonly ChipModel chip = pins.Chip;
    private readonly TwoWireHost host = new(pins, pins.Chip.Part.Protocol.TwoWire!, timing);

    public void Start()
    {
        const ulong Lines = Pins.Clk | Pins.Dio;
        host.Start(isIdle: (chip.Port.Levels & Lines) == Lines && chip.Port.OutputAt(chip.Port.OutputSettlesAt));
    }

    public void Stop()
    {
        host.Stop();
        chip.KeySource = KeySource.Modelled;
        pins.Wait(timing.ClkHigh);
    }

    public void Send(byte[] bytes, string bits, AckStyle style)
    {
        Start();
        Write(bytes, bits, style);
        Stop();
    }

    /// <summary>Clocks bytes with their ACKs, and then single bits. Bytes after a read command are as an analyzer saw them.</summary>
    public void Write(byte[] bytes, string bits, AckStyle style)
    {
        foreach (byte value in bytes)
        {
            bool isShown = chip.Port.IsReading;
            if (isShown || style == AckStyle.Unanswered)
                chip.KeySource = pins.GivenKeys;
            host.WriteByte(value, style switch
            {
                AckStyle.Driving => DioDrive.High,
                AckStyle.Released when isShown && !host.Format.HasPairs => DioDrive.Low,
                _ => DioDrive.Released,
            });
        }

        foreach (char bit in bits)
            host.WriteBit(bit == '1');
    }

    public void Read(int count, DioDrive drive)
    {
        var keys = new byte[count];
        Start();
        host.WriteByte(TwoWireCommands.ReadKeys(host.Format));
        for (int index = 0; index < count; index++)
            keys[index] = host.ReadByte(drive);
        Stop();
        pins.Listener?.OnKeysRead(keys);
    }
}

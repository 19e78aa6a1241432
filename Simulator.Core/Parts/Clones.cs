using Htm16xx.Sim.Protocols.ThreeWire;
using static Htm16xx.Sim.Parts.PartShapes;

namespace Htm16xx.Sim.Parts;

/// <summary>Other vendors' parts. Each is a Titan part with the differences that its own datasheet states.</summary>
internal static class Clones
{
    // Bits 6 and 7 of each of five key bytes.
    private const ulong TopKeyBits = 0xC0_C0_C0_C0_C0;

    private const ulong FourthAndFifthKeyBytes = 0xFF_FF_00_00_00;

    /// <param name="original">Gives a Titan part by its name.</param>
    public static Part[] Build(Func<string, Part> original)
    {
        // No clone's sheet asks for the longer tWAIT of the TM1628's text.
        Part tm1628 = original("TM1628") with { Limits = new BusLimits { InputLow = 0.3 } };
        Part resistorSet = tm1628 with
        {
            Keys = tm1628.Keys.WithUndefined(TopKeyBits),
            Scan = ScanProfile.EqualSlots,
            Limits = tm1628.Limits with { InputHigh = 0.8 },
            Protocol = ThreeWireCommands.IgnoringUnusedBits,
        };
        return
        [
            Named("AiP1618", original("TM1618")) with
            {
                Keys = MultiplexedKeys(5, 1, 5, 2).WithUndefined(FourthAndFifthKeyBytes),
                Scan = ScanProfile.TitanMultiplexed.At(400_000),
                Limits = new BusLimits { InputLow = 0.2 },
            },
            Named("AiP1628", tm1628) with
            {
                Scan = ScanProfile.TitanMultiplexed.At(400_000),
                Limits = new BusLimits { InputLow = 0.2 },
            },
            Named("CS1694", resistorSet) with { SegmentPins = Seg(1, 10) | Seg(12, 12), Modes = 0b1100, Pinout = Pinout.Of1694 },
            Named("FD620", tm1628) with
            {
                SegmentPins = Seg(1, 7) | Seg(14, 14),
                GridPins = 5,
                Modes = 0b0011,
                Ram = new RamLayout(Bytes: 10, BytesPerGrid: 2),
                Keys = MultiplexedKeys(4, 1, 7, 1),
                Scan = ScanProfile.TitanMultiplexed.At(450_000),
                Behaviour = tm1628.Behaviour with { PowerOnMode = 0 },
                Pinout = Pinout.Of620,
                NamingNote = "The FD620's SEG8 has the RAM bit of SEG14, and is called SEG14 here; its KI is K1.",
            },
            Named("FD628", tm1628) with { Limits = tm1628.Limits with { ClkPulseWidth = SimTime.FromNanoseconds(500) }, Pinout = null },
            Named("PT6961", resistorSet) with
            {
                SegmentPins = Seg(1, 12),
                Modes = 0b1100,
                Keys = MultiplexedKeys(5, 1, 10, 1, 2, 3).WithUndefined(TopKeyBits),
                HasSeparateDout = true,
                Protocol = ThreeWireCommands.Protocol,
                Pinout = Pinout.Of6961,
            },
            Named("PT6964", resistorSet) with { Pinout = Pinout.Of6964 },
            Named("SM1628C", tm1628) with { Scan = ScanProfile.TitanMultiplexed.At(410_000) },
        ];
    }
}

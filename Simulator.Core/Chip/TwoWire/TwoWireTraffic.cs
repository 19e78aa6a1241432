using System.Runtime.CompilerServices;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;
using static System.FormattableString;

namespace Htm16xx.Sim.Chip.TwoWire;

/// <summary>Finds the one cause of two-wire traffic that is wrong as a whole. Too few frames to be sure of give no diagnosis.</summary>
internal struct TwoWireTraffic
{
    // Other readings are tried on this many frames.
    private const int Trial = 256;
    private const double MostFrames = 0.8;
    private const int OtherProtocols = 2;

    private FrameTally own;
    private FrameTally reversed;
    private Rivals rivals;
    private long usualInTrial;
    private Place? firstBad;

    public TwoWireTraffic(Protocol protocol)
    {
        TwoWireFormat format = protocol.TwoWire!;
        own = new FrameTally(protocol);
        reversed = new FrameTally(protocol, format with { IsHighestBitFirst = !format.IsHighestBitFirst });
        foreach ((int index, Protocol other) in TwoWireCommands.All.Where(other => other != protocol).Index())
            rivals[index] = new FrameTally(other);
    }

    public readonly bool IsConvincing => own.IsConvincing;

    public void Add(RawFrame frame, Place start)
    {
        own.Add(frame);
        if (own.Bad + own.Others > 0)
            firstBad ??= start;
        if (reversed.Frames == Trial)
            return;
        usualInTrial = own.Usual;
        reversed.Add(frame);
        foreach (ref FrameTally rival in rivals)
            rival.Add(frame);
    }

    public readonly void Diagnose(FindingLog log, ChipModel chip, SimTime? shortestPulse)
    {
        Place place = firstBad ?? new Place(chip.Start);
        if (Explains(reversed))
        {
            string first = chip.Part.Protocol.TwoWire!.IsHighestBitFirst ? "lowest" : "highest";
            log.Add(RuleId.BitOrder, place, 0, $"the {first} bit is sent first: reversed, {Share(reversed.Usual, reversed)} are commands");
        }
        else if ((OtherPart(chip) ?? Garbled(chip, shortestPulse)) is var (text, fix))
        {
            log.Add(RuleId.GarbledTraffic, new Occurrence(place, 0, text) { Fix = fix });
        }
    }

    private static string Share(long frames, in FrameTally of) => Invariant($"{frames} of {of.Frames} transactions");

    private readonly bool Explains(in FrameTally other) => other.IsConvincing && other.Usual + other.Slips >= MostFrames * other.Frames
        && 3 * (other.Usual - usualInTrial) >= other.Frames;

    private readonly (string, string)? OtherPart(ChipModel chip)
    {
        foreach (FrameTally rival in rivals)
        {
            if (!Explains(rival))
                continue;
            TwoWireFormat format = rival.Protocol.TwoWire!;
            string how = Invariant($"{format.ClocksPerByte} clocks a byte, {(format.IsHighestBitFirst ? "highest" : "lowest")} bit first");
            return ($"the traffic is for a {format.Typical}, with {how}, and not for a {chip.Part.Name}",
                $"Check {Setting.Chip}, and that the driver is for this part, "
                + Invariant($"which takes {chip.Part.Protocol.TwoWire!.ClocksPerByte} clocks a byte."));
        }

        return null;
    }

    private readonly (string, string?)? Garbled(ChipModel chip, SimTime? shortestPulse)
    {
        long forThisChip = own.Frames - own.Others;
        bool isMostlyBad = own.Bad > 1 && 2 * own.Bad > forThisChip;
        if (isMostlyBad && chip.Sampling.RateHz is long rate && chip.Sampling.IsOneSample(shortestPulse))
        {
            return ($"the capture is sampled too slowly, at {Quantity.Frequency(rate)}, to show every edge; the firmware may be fine",
                "Capture again at four times this sample rate or more.");
        }

        if (own.WithoutAckClocks > own.WholeWrites && 2 * own.WithoutAckClocks > own.Broken)
        {
            return ("the bytes have no ACK clock, so they are read out of step",
                "Give each byte 9 clocks: eight bits, and one with DIO released for the ACK.");
        }

        if (own.Merged > own.WholeWrites)
        {
            return ("no STOP comes between one command and the next, so the later ones are taken for data",
                "Give a STOP after each command, and after the data of an address. End the ninth clock first, or the ACK hides it.");
        }

        if (own.SplitWrites > own.WholeWrites)
        {
            return ("a STOP comes between an address and its data, so the data is run as commands",
                "Send an address and its data in one frame.");
        }

        if (isMostlyBad && own.Broken > own.Foreign)
        {
            return ($"{Share(own.Broken, own)} are not whole bytes",
                Invariant($"Give each byte {chip.Part.Protocol.TwoWire!.ClocksPerByte} clocks, and change DIO only while CLK is low."));
        }

        bool hasNoCommand = own.Usual + own.Slips == 0 && own.Frames - own.Bare > 1;
        return isMostlyBad || hasNoCommand
            ? ($"{Share(own.Frames - own.Usual - own.Slips, own)} are not this chip's commands; most likely this is an I2C bus",
                $"Check {Setting.Chip}, and that the probes are on this chip; 'htm16xx decode' shows the bytes.")
            : null;
    }

    [InlineArray(OtherProtocols)]
    private struct Rivals
    {
        private FrameTally first;
    }
}

using System.Runtime.CompilerServices;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.ThreeWire;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Chip;

/// <summary>
/// Sorts each frame of the three-wire bus by its looks, so that <see cref="TrafficDiagnosis"/> can judge the run as a whole.
/// </summary>
internal sealed class TrafficWatch(ChipModel chip) : ChipBlock(chip)
{
    private const int BitsPerByte = 8;
    private const int LongestPlausible = 2 * FrameShape.LongestWrite;

    // A byte that is a mode command too counts for little: four of them make one that is no command.
    private const double WeakEvidence = 0.25;

    private TrafficCounts counts = new();
    private Place? firstUnusual;
    private bool wasBroken;

    // The last frame was an address or a read command with nothing after it.
    private CommandKind? bare;
    private byte byteAfterCommand;

    // What the last frame would be from its other end, if it was a single byte.
    private CommandKind? loneReversed;

    /// <summary>
    /// Whether the traffic could as well be another device's: too little of it is usual, or it is all like an SPI memory's.
    /// </summary>
    public bool IsUnconvincing => counts.Frames > 0 && (2 * counts.Usual <= counts.Frames || MayBeFlash);

    public bool MayBeFlash => counts.Frames > 0 && counts.LikeFlashReads == counts.Frames;

    /// <summary>The first byte after a command that takes none.</summary>
    public void OnByteAfterCommand(byte value) => byteAfterCommand = value;

    public void OnFrame(Place start, long clocks)
    {
        counts.Frames++;
        counts.Clocks += clocks;
        counts.InSevens += clocks % 7 == 0 ? 1 : 0;
        counts.InNines += clocks % 9 == 0 ? 1 : 0;
        CommandKind? before = bare;
        bare = null;
        wasBroken = false;
        if (clocks < BitsPerByte)
        {
            CountBroken(start);
            return;
        }

        Command command = Chip.Registers.Command;
        long bytes = clocks / BitsPerByte;
        long looseBits = clocks % BitsPerByte;
        counts.Add(FrameShape.ReadingsOf(command.Value, bytes));
        counts.AllLow += command.Value == byte.MinValue ? 1 : 0;
        counts.AllHigh += command.Value == byte.MaxValue ? 1 : 0;
        counts.LongAndUneven += bytes > 1 && looseBits != 0 ? 1 : 0;
        if (counts.LikeFlashReads == counts.Frames - 1 && IsLikeFlashRead(command, bytes))
            counts.LikeFlashReads++;
        CountLone(command, bytes);
        if (before is CommandKind kind)
            CountFollower(start, kind, command, bytes);

        if (looseBits > 1 && !command.IsRead)
            CountBroken(start);
        else if (IsUsual(command, bytes, followsAddress: before == CommandKind.Address))
            CountUsual(command, clocks);
        else
            CountUnusual(start, command, clocks);
    }

    /// <summary>The next frame does not follow the last.</summary>
    public void OnGap() => bare = null;

    /// <summary>The last frame was broken by a spike on STB, which is a finding of its own.</summary>
    public void ForgetBrokenFrame()
    {
        if (!wasBroken)
            return;
        wasBroken = false;
        counts.Frames--;
        counts.Broken--;
    }

    /// <summary>Judges the run as if it ended now, with the whole bytes of a transaction that is still open.</summary>
    public void Diagnose(FindingLog log, Place openStart, long openBytes)
    {
        TrafficWatch all = this;
        if (openBytes > 1)
        {
            all = Copy(this, Chip);
            all.OnFrame(openStart, BitsPerByte * openBytes);
        }

        Place place = all.firstUnusual ?? new Place(Chip.Start);
        if (all.counts.Frames > 0 && new TrafficDiagnosis(Chip, all.counts).Find(place) is var (rule, occurrence))
            log.Add(rule, occurrence);
    }

    // Some drivers send the address alone, and then its data behind a write command.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsUsual(Command command, long bytes, bool followsAddress) => FrameShape.IsPlain(command) && command.Kind switch
    {
        CommandKind.Read => bytes <= LongestPlausible,
        CommandKind.Address => bytes <= LongestPlausible,
        CommandKind.Write when followsAddress => bytes <= FrameShape.LongestWrite,
        _ => bytes == 1,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountUsual(Command command, long clocks)
    {
        counts.Usual++;
        if (command.Kind is not (CommandKind.Address or CommandKind.Read))
            return;
        if (clocks <= BitsPerByte + (command.IsRead ? 0 : 1))
            bare = command.Kind;
        else if (command.IsRead)
            counts.WholeReads++;
        else
            counts.WholeWrites++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountLone(Command command, long bytes)
    {
        CommandKind? before = loneReversed;
        loneReversed = null;
        if (bytes > 1)
            return;
        counts.LoneZeros += command.Value == 0 ? 1 : 0;
        Command reversed = Part.Protocol.Decode((byte)FrameShape.Reverse(command.Value));
        loneReversed = FrameShape.IsPlain(reversed) ? reversed.Kind : null;
        counts.ReversedSplitWrites += before == CommandKind.Write && loneReversed == CommandKind.Address ? 1 : 0;
        counts.ReversedSplitData += before == CommandKind.Address && !FrameShape.IsPlain(command) ? 1 : 0;
    }

    private void CountBroken(Place start)
    {
        firstUnusual ??= start;
        counts.Broken++;
        wasBroken = true;
    }

    private void CountUnusual(Place start, Command command, long clocks)
    {
        firstUnusual ??= start;
        long bytes = clocks / BitsPerByte;
        if (bytes > LongestPlausible)
            counts.OverlongClocks += clocks;
        if (IsMerged(command, bytes))
            counts.Merged++;

        // An unmasked brightness, a test bit or an address past the RAM is a slip in what is otherwise this protocol.
        bool isSlip = FrameShape.HasUsualLength(command, bytes)
            && (FrameShape.IsNearMiss(command) || (command.Kind == CommandKind.Display && command.Value < FrameShape.SlipsBelow));
        counts.Foreign += isSlip ? 0 : 1;
    }

    private bool IsMerged(Command command, long bytes)
    {
        if (!FrameShape.IsPlain(command) || command.Kind is CommandKind.Address or CommandKind.Read)
            return false;
        Command next = Part.Protocol.Decode(byteAfterCommand);
        bool startsWrite = command.Kind == CommandKind.Write && next.Kind == CommandKind.Address;
        return FrameShape.IsPlain(next) && byteAfterCommand != 0 && bytes >= (startsWrite ? 3 : 4);
    }

    // What follows a command that should have had bytes of its own: are these its bytes?
    private void CountFollower(Place start, CommandKind before, Command command, long bytes)
    {
        bool isCommand = IsUsual(command, bytes, followsAddress: before == CommandKind.Address);
        double evidence = !isCommand ? 1 : command.Kind == CommandKind.Mode ? WeakEvidence : 0;
        if (evidence > 0)
            firstUnusual ??= start;
        if (before == CommandKind.Address)
            counts.SplitWrites += evidence;
        else
            counts.SplitReads += evidence;

        // A run of zeros is data, though each alone is a mode.
        if (isCommand && command.Value == 0)
            bare = before;
    }

    // An SPI memory's read command, 03, is C0 from the other end. Three address bytes follow, and then the host's line rests.
    private bool IsLikeFlashRead(Command command, long bytes)
    {
        const int AddressBytes = 3;
        if (command is not { Kind: CommandKind.Address, Operand: 0 } || bytes <= 1 + AddressBytes)
            return false;
        DisplayState display = Chip.Registers.Display;
        for (int address = AddressBytes; address < Math.Min(bytes - 1, Part.RamBytes); address++)
        {
            if (display[address] != display[AddressBytes] || display[address] is not (byte.MinValue or byte.MaxValue))
                return false;
        }

        return true;
    }
}

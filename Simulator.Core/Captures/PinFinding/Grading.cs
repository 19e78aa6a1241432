using Htm16xx.Sim.Protocols.ThreeWire;

namespace Htm16xx.Sim.Captures.PinFinding;

/// <summary>How far three lines' traffic goes towards showing that they are the bus.</summary>
internal enum Evidence
{
    /// <summary>Whole bytes, but not this family's commands.</summary>
    BytesOnly,

    /// <summary>Commands of one kind, or among much else. Other chips' traffic can look like this.</summary>
    Weak,

    /// <summary>Several kinds of command, but sent highest bit first or on the wrong clock edge.</summary>
    Garbled,

    /// <summary>Several kinds of command.</summary>
    Strong,
}

/// <summary>
/// Weighs three lines as the bus. Among sixteen channels some three will spell a few commands by chance, so whatever a
/// candidate lacks (whole bytes, a clock of its own, data in step with that clock) it must make up for in commands.
/// </summary>
internal static class Grading
{
    // Frames after which a line that has shown no commands is given up.
    private const int Trial = 16;

    /// <summary>Whether any data line could make a bus of these two.</summary>
    public static bool IsWorthTrying(Framing framing) => framing switch
    {
        { ClockRunsFree: true } => framing is { WholeBytes: >= 0.9, Frames.Count: >= 5 },
        { IsFramed: false } => framing is { IsRegular: true, ClockShare: >= 0.3, Frames.Count: >= 5 },
        _ => true,
    };

    /// <summary>Null when the line is not data in these frames.</summary>
    public static BusFit? Grade(Framing framing, Line dio)
    {
        if (dio.EdgesThrough(framing.Frames[0].End) == dio.EdgesThrough(framing.Frames[^1].Start))
            return null;
        bool isTidy = framing is { IsFramed: true, ClockRunsFree: false };
        int edges = 0, clocks = 0;
        CommandTally plain = default, reversed = default, late = default;
        foreach (var frame in framing.Frames)
        {
            bool isHopeless = plain.Frames == Trial && plain.Quality < 0.3 && reversed.Quality < 0.5 && late.Quality < 0.5;
            if (frame.Start < dio.KnownFrom || isHopeless)
                break;
            int command = framing.ByteOf(frame, 0, dio);
            plain.Add(command, frame.Clocks);
            edges += dio.EdgesThrough(frame.End) - dio.EdgesThrough(frame.Start);
            clocks += frame.Clocks + 1;
            if (edges > (2 * clocks) + 16 || (!isTidy && plain.Misses > 0.1 * framing.Frames.Count))
                return null;
            if (!isTidy)
                continue;
            reversed.Add(FrameShape.Reverse(command), frame.Clocks);
            late.Add(framing.ByteOf(frame, 0, dio, late: true), frame.Clocks);
        }

        // Data changes once for each clock, or twice where a driver returns it to idle.
        if (edges == 0 || edges > 2 * clocks || (!isTidy && !IsBeyondChance(plain)))
            return null;
        var garbled = reversed.Quality > late.Quality ? reversed : late;
        var phases = DataPhases.Of(framing, dio, plain.Frames);
        BusFit Fit(Evidence evidence, CommandTally tally) => new(framing, dio, evidence, tally, phases.WhileClockLow);
        if (!phases.AreInStep)
            return isTidy && IsBeyondChance(plain) && framing.ClockShare >= 0.9 ? Fit(Evidence.Strong, plain) : null;
        if (isTidy && garbled is { Quality: >= 0.8, Kinds: >= 2, Commands: >= 3 } && garbled.Quality >= plain.Quality + 0.15)
            return Fit(Evidence.Garbled, garbled);
        if (plain is { Quality: >= 0.65, Kinds: >= 2 } && plain.Commands >= (framing is { ClockShare: >= 0.9, WholeBytes: 1 } ? 2 : 5))
            return Fit(Evidence.Strong, plain);
        return Fit(plain is { Quality: >= 0.8 } or { Quality: >= 0.45, Kinds: >= 3 } ? Evidence.Weak : Evidence.BytesOnly, plain);
    }

    private static bool IsBeyondChance(CommandTally tally) => tally is { Quality: >= 0.9, Kinds: >= 3, Commands: >= 5 };
}

using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols;
using Htm16xx.Sim.Protocols.TwoWire;

namespace Htm16xx.Sim.Vectors;

/// <summary>The timing that a vector's host starts with, and the lines that change it.</summary>
internal static class TimingSyntax
{
    /// <summary>The same for every built-in part on a bus, and slower only where a part file asks for more.</summary>
    public static HostTiming DefaultFor(Part part)
    {
        BusLimits limits = part.Limits;
        HostTiming usual = part.IsTwoWire ? TwoWireHost.UsualTiming : new HostTiming();
        SimTime half = Longest(usual.ClkLow, limits.ClkPulseWidth, limits.ClkPeriod, limits.DataSetup, limits.DataHold,
            limits.OutputLowDelay, limits.OutputReleaseDelay, limits.ReadClkPeriod, limits.StartStopTime);
        return usual with
        {
            ClkLow = half,
            ClkHigh = half,
            StbHigh = Longest(usual.StbHigh, limits.StbPulseWidth),
            ClkToStb = Longest(usual.ClkToStb, limits.ClkToStb),
            ReadWait = Longest(usual.ReadWait, limits.ReadWait, limits.ReadWaitMargin, half),
        };

        static SimTime Longest(params SimTime[] times) => times.Max();
    }

    public static HostTiming WithClock(this HostTiming timing, long hertz)
    {
        var low = new SimTime(SimTime.PerSecond / hertz / 2);
        return timing with { ClkLow = low, ClkHigh = new SimTime(SimTime.PerSecond / hertz) - low };
    }

    public static HostTiming WithInterval(this HostTiming timing, Words words)
    {
        string name = words.Choice("clk-low", "clk-high", "setup", "stb-high", "clk-to-stb", "read-wait", "sample", "touch-clock");
        SimTime time = words.ShortTime();
        return name switch
        {
            "clk-low" => timing with { ClkLow = time },
            "clk-high" => timing with { ClkHigh = time },
            "setup" => timing with { Setup = time },
            "stb-high" => timing with { StbHigh = time },
            "clk-to-stb" => timing with { ClkToStb = time },
            "read-wait" => timing with { ReadWait = time },
            "sample" => timing with { Sample = time },
            _ => timing with { TouchClock = time },
        };
    }

    /// <summary>Asked at each use, because a change may be spread over several lines.</summary>
    public static HostTiming Checked(this HostTiming timing)
    {
        SimTime period = timing.ClkLow + timing.ClkHigh;
        string? tooLong = timing.Setup > period ? "setup" : timing.Sample > period ? "sample" : null;
        return tooLong is null
            ? timing
            : throw new InputException($"{tooLong} is longer than a whole clock, {period}. Shorten it with 'timing'.");
    }
}

using Htm16xx.Sim.Parts;

namespace Htm16xx.Sim.Vectors;

/// <summary>The intervals that a vector's host keeps.</summary>
internal sealed record HostTiming(SimTime ClkLow, SimTime ClkHigh, SimTime StbHigh, SimTime ClkToStb, SimTime ReadWait, SimTime TouchClock)
{
    /// <summary>How long before rising CLK the host moves DIO; null for as CLK falls.</summary>
    public SimTime? Setup { get; init; }

    /// <summary>How long after falling CLK the host reads a key bit; null for as CLK rises.</summary>
    public SimTime? Sample { get; init; }

    /// <summary>The same for every built-in part, and slower only where a part file asks for more.</summary>
    public static HostTiming For(Part part)
    {
        BusLimits limits = part.Limits;
        SimTime half = AtLeast(1, limits.ClkPulseWidth, limits.ClkPeriod, limits.DataSetup, limits.DataHold,
            limits.OutputLowDelay, limits.OutputReleaseDelay);
        return new HostTiming(half, half, AtLeast(2, limits.StbPulseWidth), AtLeast(2, limits.ClkToStb),
            AtLeast(3, limits.ReadWait, limits.ReadWaitMargin, half), SimTime.FromMicroseconds(25));

        static SimTime AtLeast(int microseconds, params SimTime[] limits) => limits.Append(SimTime.FromMicroseconds(microseconds)).Max();
    }

    public HostTiming WithClock(long hertz)
    {
        var low = new SimTime(SimTime.PerSecond / hertz / 2);
        return this with { ClkLow = low, ClkHigh = new SimTime(SimTime.PerSecond / hertz) - low };
    }

    public HostTiming With(Words words)
    {
        string name = words.Choice("clk-low", "clk-high", "setup", "stb-high", "clk-to-stb", "read-wait", "sample", "touch-clock");
        SimTime time = words.ShortTime();
        return name switch
        {
            "clk-low" => this with { ClkLow = time },
            "clk-high" => this with { ClkHigh = time },
            "setup" => this with { Setup = time },
            "stb-high" => this with { StbHigh = time },
            "clk-to-stb" => this with { ClkToStb = time },
            "read-wait" => this with { ReadWait = time },
            "sample" => this with { Sample = time },
            _ => this with { TouchClock = time },
        };
    }

    /// <summary>Asked at each use, because a change may be spread over several lines.</summary>
    public HostTiming Checked() => Setup > ClkLow + ClkHigh || Sample > ClkLow + ClkHigh
        ? throw new InputException($"{(Setup > ClkLow + ClkHigh ? "setup" : "sample")} is longer than a whole clock, {ClkLow + ClkHigh}. "
            + "Shorten it with 'timing'.")
        : this;
}

namespace Htm16xx.Sim.Waveforms;

/// <summary>Round times to mark along a window.</summary>
/// <param name="Origin">What the labels count from, when whole times would be too long to read; else null.</param>
/// <param name="Ticks">In order.</param>
internal sealed record TimeAxis(SimTime? Origin, IReadOnlyList<(SimTime Time, string Label)> Ticks)
{
    public static TimeAxis For(WaveWindow window, int mostTicks)
    {
        // Rounding down to 1, 2 or 5 loses at most a factor of 2.5.
        long step = WaveWindow.RoundDown(window.Length.Picoseconds * 2.5 / Math.Max(mostTicks, 3)).Picoseconds;
        long first = window.From.Picoseconds + ((step - (window.From.Picoseconds % step)) % step);
        SimTime? origin = Math.Abs(first) / step > 20_000 ? new SimTime(first) : null;
        List<(SimTime, string)> ticks = [];
        for (var time = new SimTime(first); time < window.To; time += new SimTime(step))
            ticks.Add((time, time == (origin ?? SimTime.Zero) ? "0" : origin is null ? time.ToString() : $"+{time - origin}"));
        return new TimeAxis(origin, ticks);
    }
}

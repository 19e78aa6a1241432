namespace Htm16xx.Sim.Waveforms;

/// <summary>A stretch of time, from its start up to but not including its end.</summary>
internal readonly record struct WaveWindow(SimTime From, SimTime To)
{
    public SimTime Length => To - From;

    public static InputException BeforeInput(SimTime end, SimTime inputStart) =>
        new($"the window ends at {end}, and the input only starts at {inputStart}. Give later times.");

    /// <summary>The longest time of 1, 2 or 5 times a power of ten that is no longer than this.</summary>
    public static SimTime RoundDown(double picoseconds)
    {
        long power = 1;
        while (power <= Math.Min(picoseconds, 1e18) / 10)
            power *= 10;
        return new SimTime(power * (picoseconds >= 5.0 * power && power < 1e18 ? 5 : picoseconds >= 2.0 * power ? 2 : 1));
    }

    /// <summary>Where a time falls, from 0 at the start to 1 at the end.</summary>
    public double ShareAt(SimTime time) => (double)(time - From).Picoseconds / Length.Picoseconds;

    public override string ToString() => $"{From} to {To}";
}

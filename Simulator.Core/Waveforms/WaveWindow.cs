using System.Globalization;

namespace Htm16xx.Sim.Waveforms;

/// <summary>A stretch of time, from its start up to but not including its end.</summary>
internal readonly record struct WaveWindow(SimTime From, SimTime To)
{
    public SimTime Length => To - From;

    /// <summary>The refusal of a window, with options that would work.</summary>
    public static InputException TooLong(SimTime from, SimTime longest, string verb) => new(
        $"the window is too large to {verb}: with these signals the limit is {longest}. "
        + $"Try --from {Typed(from)} --to {Typed(from + longest)}"
        + (verb == "dump" ? ", or leave SEG and GRID out with --signals." : ", or write a VCD with -o FILE.vcd."));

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

    // Exactly, as an option takes it.
    private static string Typed(SimTime time) => Math.Abs(time.Picoseconds) >= SimTime.PerSecond
        ? (time.Picoseconds / (decimal)SimTime.PerSecond).ToString("0.############s", CultureInfo.InvariantCulture)
        : (time.Picoseconds / (decimal)SimTime.PerMillisecond).ToString("0.#########ms", CultureInfo.InvariantCulture);
}

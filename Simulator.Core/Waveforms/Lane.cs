using System.Globalization;

namespace Htm16xx.Sim.Waveforms;

/// <summary>One signal's values over time, for a drawing. It is unknown before its first change.</summary>
internal sealed class Lane(string name, int width)
{
    public const int Unknown = -1;
    public const int Released = -2;

    private readonly List<(SimTime Time, int Value)> changes = [];

    public string Name => name;

    public bool IsVector => width > 1;

    /// <summary>Returns whether it was a change.</summary>
    public bool Set(SimTime time, int value)
    {
        if (value == (changes.Count == 0 ? Unknown : changes[^1].Value))
            return false;
        changes.Add((time, value));
        return true;
    }

    /// <summary>The runs of one value that fill a window.</summary>
    public IEnumerable<(SimTime From, SimTime To, int Value)> Runs(WaveWindow window)
    {
        (SimTime since, int value) = (window.From, Unknown);
        foreach ((SimTime time, int next) in changes.TakeWhile(change => change.Time < window.To))
        {
            if (time > since)
                yield return (since, time, value);
            (since, value) = (SimTime.Max(since, time), next);
        }

        yield return (since, window.To, value);
    }

    /// <summary>A vector's value in hex.</summary>
    public string Text(int value) => value.ToString(width > 4 ? "X2" : "X", CultureInfo.InvariantCulture);
}

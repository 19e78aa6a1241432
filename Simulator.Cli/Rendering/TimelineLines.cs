namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>
/// Prints the lines of <c>show</c>. A chip tells of a display only once it has settled, so lines that come from more than one
/// place are held for a while and put in time order.
/// </summary>
internal sealed class TimelineLines(TextWriter output, bool hasTiming, bool isOfSeveral, bool hasOthers)
{
    private const int MostHeld = 10_000;

    private readonly List<(SimTime Time, string Text)> held = [];

    public bool AreHeld => isOfSeveral || hasOthers;

    /// <summary>Whether every chip should now say what it has held back, and <see cref="Flush"/> follow.</summary>
    public bool IsFull => held.Count >= MostHeld;

    public void Add(int chip, SimTime time, string text)
    {
        if (AreHeld)
            held.Add((time, isOfSeveral ? $"chip {chip + 1}  {text}" : text));
        else
            Write(time, text);
    }

    /// <summary>A line that is no chip's.</summary>
    public void AddOther(SimTime time, string text) => held.Add((time, text));

    public void Flush()
    {
        foreach ((SimTime time, string text) in held.OrderBy(line => line.Time))
            Write(time, text);
        held.Clear();
    }

    private void Write(SimTime time, string text) => output.WriteLine($"{(hasTiming ? time.ToString() : ""),15}  {text}");
}

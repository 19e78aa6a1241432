namespace Htm16xx.Sim.Cli.Rendering;

/// <summary>
/// Prints the lines of <c>show</c>. A chip tells of a display only once it has settled, so the lines of several chips are held for a
/// while and put in time order.
/// </summary>
internal sealed class TimelineLines(TextWriter output, bool hasTiming, bool isOfSeveral)
{
    private const int MostHeld = 10_000;

    private readonly List<(SimTime Time, string Text)> held = [];

    /// <summary>Whether every chip should now say what it has held back, and <see cref="Flush"/> follow.</summary>
    public bool IsFull => held.Count >= MostHeld;

    public void Add(int chip, SimTime time, string text)
    {
        if (isOfSeveral)
            held.Add((time, $"chip {chip + 1}  {text}"));
        else
            Write(time, text);
    }

    public void Flush()
    {
        foreach ((SimTime time, string text) in held.OrderBy(line => line.Time))
            Write(time, text);
        held.Clear();
    }

    private void Write(SimTime time, string text) => output.WriteLine($"{(hasTiming ? time.ToString() : ""),15}  {text}");
}

namespace Htm16xx.Sim.Captures.Vcd;

/// <summary>Follows <c>$dumpoff</c> and <c>$dumpon</c>, and keeps one note on all the time between them.</summary>
internal sealed class VcdPauses(CaptureReader reader)
{
    private SimTime first;
    private SimTime total;
    private long count;
    private int? notePlace;

    /// <summary>Null while the dump is running.</summary>
    public SimTime? Since { get; private set; }

    public void Pause(SimTime time) => Since ??= time;

    public void Resume(SimTime time)
    {
        if (Since is SimTime since && time > since)
        {
            reader.AddGap(new Gap(since, time));
            Note(since, time);
        }

        Since = null;
    }

    /// <summary>A pause that lasts to the end of the file hides nothing before it: the capture just ends there.</summary>
    public void Finish(SimTime end)
    {
        if (Since is SimTime since && end > since)
            Note(since, end);
    }

    private void Note(SimTime since, SimTime until)
    {
        if (count++ == 0)
            first = since;
        total += until - since;
        string when = count == 1 ? $"at {first} for {total}" : $"{count} times from {first} on, for {total} in all";
        string note = $"The dump is paused ($dumpoff) {when}. Whatever the bus did then was not checked.";
        if (notePlace is int place)
        {
            reader.Notes[place] = note;
            return;
        }

        notePlace = reader.Notes.Count;
        reader.Notes.Add(note);
    }
}

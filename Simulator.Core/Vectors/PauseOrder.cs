using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Vectors;

/// <summary>
/// Lets each of a vector's pauses stand for one settled display of a capture, and only in its turn. That takes a count for each open
/// position, so it is given up while more are open than fit a word: the capture is then too quick to say where it is.
/// </summary>
/// <param name="positions">Those that are open.</param>
/// <param name="pausesBefore">The vector's, for each position.</param>
/// <param name="isShown">Whether a step at a position is what the capture now shows. A null step is the display before them.</param>
internal sealed class PauseOrder(Positions positions, List<Pauses?> pausesBefore, Func<int, Appearance?, bool> isShown)
{
    // For a position, the latest of its pauses that the capture has shown.
    private readonly Dictionary<int, int> latest = [];

    /// <summary>Call after each move. Closes the positions that stayed for a pause whose turn is over.</summary>
    /// <param name="needsPause">Whether a position has no other reason to stay.</param>
    public void Follow(Func<int, bool> needsPause)
    {
        if (positions.IsEmpty || positions.Furthest - positions.Nearest >= Positions.PerWord)
        {
            latest.Clear();
            return;
        }

        for (int position = positions.Nearest, last = positions.Furthest; position <= last; position++)
        {
            if (pausesBefore[position] is not { Repeat: false } pauses || !positions.Contains(position))
                continue;
            if (positions.WasJustReached(position))
                latest.Remove(position);
            else if (needsPause(position) && !TakeTurn(position, pauses.InOrder))
                positions.Remove(position);
        }
    }

    private bool TakeTurn(int position, IReadOnlyList<Appearance?> steps)
    {
        if (!latest.TryGetValue(position, out int from) && isShown(position, null))
            return true;
        for (int index = from; index < steps.Count; index++)
        {
            if (!isShown(position, steps[index]))
                continue;
            latest[position] = index;
            return true;
        }

        return false;
    }
}

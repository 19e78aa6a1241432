using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Chip;

namespace Htm16xx.Sim.Checking;

/// <summary>A capture or a vector, together with the chip that it is about to drive.</summary>
internal interface IStimulus : IDisposable
{
    /// <summary>Untouched until the first <see cref="PlayNext"/>, so that an observer or a probe can be set.</summary>
    ChipModel Chip { get; }

    /// <summary>Null when none was named.</summary>
    Board? Board { get; }

    /// <summary>Null for a vector.</summary>
    BusCapture? Capture { get; }

    /// <summary>Every file that is read, which an output must never replace.</summary>
    IReadOnlyList<string> Inputs { get; }

    /// <summary>What the user should know about how the input was read; complete at the end.</summary>
    IReadOnlyList<string> Notes { get; }

    /// <summary>Plays a short stretch. False means that the end was reached and the chip has finished.</summary>
    /// <param name="whenQuiet">Called, before going on waiting, when a live source has sent nothing for a moment.</param>
    bool PlayNext(Action? whenQuiet = null);
}

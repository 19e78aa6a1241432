using Htm16xx.Sim.Boards;
using Htm16xx.Sim.Captures;
using Htm16xx.Sim.Checking.Guessing;
using Htm16xx.Sim.Chip;
using Htm16xx.Sim.Files;
using Htm16xx.Sim.Firmware;
using Htm16xx.Sim.Parts;
using Htm16xx.Sim.Protocols.TwoWire;
using Htm16xx.Sim.Rules;

namespace Htm16xx.Sim.Checking;

/// <summary>A chip that a source expects to drive.</summary>
/// <param name="Part">What it is.</param>
/// <param name="Board">Null when none was named.</param>
/// <param name="Setup">How it is wired and started.</param>
/// <param name="Signals">Which channel is which pin; null when the source has no channels.</param>
internal sealed record ChipPlan(Part Part, Board? Board, ChipSetup Setup, BusSignals? Signals = null)
{
    /// <summary>What the user said of it, if that did not include the part. Until it is guessed, the part is a stand-in.</summary>
    public ChipChoice? Unnamed { get; init; }

    /// <summary>All the parts that it may be; null when one was named.</summary>
    public PartGuess? Guess { get; init; }

    /// <summary>A plan for each chip that was found, in the order of their channels.</summary>
    /// <param name="file">The input's name.</param>
    /// <param name="asked">One for all the chips, or one for each.</param>
    /// <param name="found">Their pins.</param>
    public static List<ChipPlan> For(string file, IReadOnlyList<ChipPlan> asked, IReadOnlyList<BusSignals> found)
    {
        if (asked.Count > 1 && asked.Count != found.Count)
        {
            throw InputException.In(file, $"the options are for {asked.Count} chips, and {Annotation.Count(found.Count, "chip")} "
                + $"{(found.Count == 1 ? "was" : "were")} found: {string.Join("; ", found)}. Give {Setting.Chip} and {Setting.Board} once "
                + $"for all or once for each, or give each chip's {Setting.Stb}.");
        }

        List<ChipPlan> plans = [.. found.Select((signals, index) => asked[asked.Count == 1 ? 0 : index].WiredAs(signals))];
        plans.Sort((left, right) => BusSignals.ByChannel(left.Signals!, right.Signals!));
        return plans;
    }

    private ChipPlan WiredAs(BusSignals signals) => this with
    {
        Part = Unnamed is not null && signals.Protocol?.TwoWire is TwoWireFormat format ? PartCatalog.Get(format.Typical) : Part,
        Setup = Setup with { SeparateDout = signals.Dout is not null, IsAloneOnBus = signals.IsAlone },
        Signals = signals,
    };
}

/// <summary>What a source is, for people.</summary>
/// <param name="Name">Its path, or <c>standard input</c>.</param>
/// <param name="Format">Such as <c>VCD</c>.</param>
/// <param name="Rate">Such as <c>1 MHz (inferred)</c>; null when it has no samples to speak of.</param>
internal sealed record SourceSummary(string Name, string Format, string? Rate = null)
{
    /// <summary>What firmware runs on; null for any other source.</summary>
    public Target? Target { get; init; }
}

/// <summary>
/// Where edges come from: a capture, a vector or firmware. It owns no chip; a <see cref="Run"/> makes them and connects them.
/// </summary>
internal interface ISource : IDisposable
{
    SourceSummary Summary { get; }

    IReadOnlyList<ChipPlan> Chips { get; }

    /// <summary>Every file that is read, which an output must never replace.</summary>
    IReadOnlyList<string> Inputs { get; }

    /// <summary>What the user should know about how the input was read; complete at the end.</summary>
    IReadOnlyList<string> Notes { get; }

    /// <summary>Rules that the input is too old to know of, and so is not held to.</summary>
    IReadOnlyList<Rule> Waived => [];

    /// <summary>Whether edges arrive as they happen, so that results should be shown without waiting for more.</summary>
    bool IsLive => false;

    /// <summary>The share played so far, from 0 to 1; null when the end is not known.</summary>
    double? Progress => null;

    /// <summary>What firmware prints, once it is connected; null for any other source.</summary>
    SerialLog? Serial => null;

    /// <summary>Takes a fresh chip for each of <see cref="Chips"/>. It gives them no edge yet.</summary>
    void Connect(IReadOnlyList<ChipModel> chips);

    /// <summary>The same, with each chip again as the other parts that it may be. Only a source that guesses parts has any.</summary>
    void Connect(IReadOnlyList<ChipModel> chips, IReadOnlyList<IReadOnlyList<ChipModel>> asOtherParts) => Connect(chips);

    /// <summary>Plays a short stretch. False is the end, which the chips' time has then reached.</summary>
    /// <param name="whenQuiet">Called, before going on waiting, when a live source has sent nothing for a moment.</param>
    bool PlayNext(Action? whenQuiet = null);

    /// <summary>Asked at the end. True means that <see cref="Chips"/> has grown, and that the source is at its start again.</summary>
    bool StartOverIfChipsWereMissed() => false;

    /// <summary>Tells each finding's places which code made their edges, if the source knows.</summary>
    void Locate(IEnumerable<Finding> findings)
    {
    }
}
